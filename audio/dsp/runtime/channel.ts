import type { AudioHost } from '../../host.ts';
import { loadWorklet } from '../../hosts/load-worklet.ts';
import source from '../worklet/processor.ts?worklet';
import {
  type Command,
  type Letter,
  PROCESSOR_NAME,
  type ProcessorOptions,
  type Report,
} from '../worklet/protocol.ts';

type Answer = Extract<Report, { type: 'answer' }>;
export type News = Exclude<Report, Answer>;

/** An engine's line to the audio thread. */
export class Channel {
  /** The node that takes the letters. It is there once the channel is open. */
  node: AudioWorkletNode | undefined;
  /** The same node, if the chain of stages starts from it. */
  leader: AudioNode | undefined;
  readonly #context: BaseAudioContext;
  readonly #host: AudioHost;
  readonly #engine = Math.random();
  readonly #waiting = new Map<number, (answer: Answer) => void>();
  #hear: ((news: News) => void) | undefined;
  #outbox: Letter[] = [];
  #tickets = 0;
  #isClosed = false;

  constructor(context: BaseAudioContext, host: AudioHost, hear: (news: News) => void) {
    this.#context = context;
    this.#host = host;
    this.#hear = hear;
  }

  load(): Promise<void> {
    return loadWorklet(this.#context, (this.#host.workletPrelude ?? '') + source);
  }

  /** What was posted so far goes with the node itself, as an offline context may take no message before it renders. */
  open(leads: boolean): void {
    const letters = this.#outbox.splice(0);
    this.node = this.createNode({ letters, leads }, { numberOfInputs: 0, outputChannelCount: [1] });
    if (leads) this.leader = this.node;
    this.node.port.onmessage = ({ data }: MessageEvent<Report>) => this.#receive(data);
  }

  createNode(role: Omit<ProcessorOptions, 'engine'>, options: AudioWorkletNodeOptions): AudioWorkletNode {
    const processorOptions = { ...role, engine: this.#engine };
    const node = this.#host.createWorkletNode(this.#context, PROCESSOR_NAME, {
      ...options,
      processorOptions,
    });
    node.onprocessorerror = ({ message }) => this.#receive({ type: 'failure', text: message });
    return node;
  }

  /** All that one task posts arrives together, between two quanta. */
  post(letter: Letter): void {
    if (this.#isClosed) return;
    if (this.#outbox.push(letter) === 1 && this.node) queueMicrotask(() => this.#flush());
  }

  ask(command: Command): Promise<Float32Array[]> {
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

  close(): void {
    this.post({ type: 'stop' });
    this.#flush();
    this.#isClosed = true;
    // Chromium keeps a worklet node long after its end, and through its handlers the whole engine.
    this.#hear = undefined;
    for (const [ticket, answer] of this.#waiting) answer({ type: 'answer', ticket, data: [] });
    if (!this.node) return;
    this.node.port.onmessage = null;
    this.node.port.close();
    this.node.disconnect();
  }

  /** After a failure the worklet's memory cannot be trusted, so the line goes dead. */
  #receive(report: Report): void {
    const hear = this.#hear;
    if (report.type === 'failure') this.close();
    if (report.type === 'answer') this.#waiting.get(report.ticket)?.(report);
    else hear?.(report);
  }

  #flush(): void {
    if (this.#outbox.length > 0) this.node?.port.postMessage(this.#outbox);
    this.#outbox = [];
  }
}
