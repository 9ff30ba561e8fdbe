import type { MachineCommand, MachineReport } from '../worklet/protocol.ts';

type Answer = Extract<MachineReport, { type: 'answer' }>;
/** What a machine says without being asked. */
export type MachineNews = Exclude<MachineReport, Answer>;

/** An engine's line to its machine, in whichever thread that is. */
export class Channel {
  readonly #waiting = new Map<number, (answer: Answer) => void>();
  #hear: ((news: MachineNews) => void) | undefined;
  #line: { send(commands: MachineCommand[]): void; close?(): void } | undefined;
  #outbox: MachineCommand[] = [];
  #tickets = 0;
  #isClosed = false;

  constructor(hear: (news: MachineNews) => void) {
    this.#hear = hear;
  }

  get isOpen(): boolean {
    return this.#line !== undefined;
  }

  /** `start` makes the machine from all that was posted so far, as an offline context may take no message before it renders. */
  open(
    start: (commands: MachineCommand[]) => { send(commands: MachineCommand[]): void; close?(): void },
  ): void {
    this.#line = start(this.#outbox.splice(0));
  }

  /** All that one task posts arrives together, between two quanta. */
  post(command: MachineCommand): void {
    if (this.#isClosed) return;
    if (this.#outbox.push(command) === 1 && this.#line) queueMicrotask(() => this.flush());
  }

  ask(command: MachineCommand): Promise<Float32Array[]> {
    if (this.#isClosed) return Promise.resolve([]);
    const ticket = this.#tickets++;
    this.post({ ...command, ticket });
    return new Promise((resolve, reject) => {
      this.#waiting.set(ticket, ({ data, error }) => {
        this.#waiting.delete(ticket);
        if (error === undefined) resolve(data);
        else reject(new Error(error));
      });
    });
  }

  flush(): void {
    if (this.#outbox.length > 0) this.#line?.send(this.#outbox.splice(0));
  }

  /** After a failure the machine's memory cannot be trusted, so the line goes dead. */
  readonly receive = (report: MachineReport): void => {
    const hear = this.#hear;
    if (report.type === 'failure') this.close();
    if (report.type === 'answer') this.#waiting.get(report.ticket)?.(report);
    else hear?.(report);
  };

  close(): void {
    if (this.#isClosed) return;
    this.post({ type: 'stop' });
    this.flush();
    this.#isClosed = true;
    // Chromium keeps a worklet node long after its end, and through its handlers the whole engine.
    this.#hear = undefined;
    for (const [ticket, answer] of this.#waiting) answer({ type: 'answer', ticket, data: [] });
    this.#line?.close?.();
  }
}
