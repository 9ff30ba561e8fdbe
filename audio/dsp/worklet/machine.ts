import { messageOf } from '../../../common/errors.ts';
import { QUANTUM } from '../memory-map.ts';
import { giveOut, takeIn, voiceStart } from '../runner/buffers.ts';
import type { Jack } from '../runner/program-spec.ts';
import { Runner } from '../runner/runner.ts';
import { Gauges } from './gauges.ts';
import { Health } from './health.ts';
import { Probes } from './probes.ts';
import type { MachineCommand, MachineReport, StageSpec, Swap } from './protocol.ts';

type Buses = readonly (readonly Float32Array[])[];

const NONE: readonly never[] = [];

/** A runner that is driven by commands and answers with reports, so that it can be in another thread. */
export class Machine {
  readonly #report: (report: MachineReport) => void;
  readonly #runner: Runner;
  readonly #probes = new Probes();
  readonly #gauges = new Gauges();
  readonly #health: Health;
  readonly #faulty = new Set<string>();
  #playing: Pick<Swap, 'stages' | 'clusters'> & { readonly master?: Jack } = { stages: [], clusters: [] };
  #pending: (Swap & MachineCommand) | undefined;
  /** The highest id among the worklet nodes that run stages. A swap waits until its last stage has a node. */
  #newestNode = -1;
  #mark = 0;
  /** The frames of silence still to come before the first program starts. */
  #warmUp = 0;

  constructor(sampleRate: number, report: (report: MachineReport) => void) {
    this.#report = report;
    this.#health = new Health(sampleRate, report);
    this.#runner = new Runner({
      fault: (cluster) => {
        for (const node of this.#playing.clusters[cluster] ?? []) this.#blame(node);
      },
      event: ({ node, name }, voice, frame, values) =>
        report({ type: 'event', node, name, voice, frame, values }),
    });
  }

  attach(stageNode: number): void {
    this.#newestNode = Math.max(this.#newestNode, stageNode);
  }

  receive(command: MachineCommand): void {
    if (command.type === 'swap' && command.after !== undefined) this.#pending = command;
    else if (command.type === 'swap-now') this.#swapPending();
    else this.#obey(command);
  }

  /**
   * Called in each quantum before any of the worklet nodes that run stages, so that all of them change
   * program together.
   */
  lead(contextFrame: number): void {
    // After the first quantum the runner counts frames itself, as Chromium's `currentFrame` at times fails to advance.
    if (this.#runner.frame === 0) this.#runner.frame = contextFrame;
    if (this.#warmUp > 0) this.#runner.frame = contextFrame + QUANTUM;
    this.#health.begin();
    const pending = this.#pending;
    const isDue = pending && this.#runner.frame >= this.#mark + (pending.after ?? 0);
    if (isDue && (pending.stages.at(-1)?.id ?? 0) <= this.#newestNode) this.#swapPending();
  }

  /** Does one worklet node's share of a quantum. Returns whether the node is still of use. */
  process(stageNode: number, inputs: Buses, outputs: Buses): boolean {
    const runner = this.#runner;
    const { stages, master } = this.#playing;
    const index = stageNode - (stages[0]?.id ?? 0);
    const stage: StageSpec | undefined = index < 0 ? undefined : stages[index];
    if (!stage || !master || this.#warmUp > 0) {
      if (index === stages.length - 1 && this.#warmUp > 0) this.#warmUp -= QUANTUM;
      for (const channels of outputs) for (const samples of channels) samples.fill(0);
      return index >= 0;
    }
    if (index === 0) runner.begin();
    for (let i = 0; i < stage.inputs.length; i++) {
      const jack = stage.inputs[i] as Jack;
      if (!takeIn(jack, inputs[i + 1] ?? NONE, runner.memory)) this.#blame(jack.node);
    }
    runner.runStage(index);
    const { floats } = runner.memory;
    for (let i = 0; i < stage.outputs.length; i++)
      giveOut(stage.outputs[i] as Jack, outputs[i + 1] ?? NONE, floats);
    if (index === stages.length - 1) {
      giveOut(master, outputs[0] ?? NONE, floats);
      this.#probes.record(floats);
      this.#gauges.record(floats);
      runner.end();
      this.#health.end();
    }
    return true;
  }

  /** For a program of one stage, with no context: fills `channels`, whose length is a whole number of quanta. */
  render(channels: readonly Float32Array[]): void {
    const runner = this.#runner;
    const { master } = this.#playing;
    const starts = master?.buffers.map((buffer) => voiceStart(buffer, 0)) ?? [];
    const views = starts.map((start) => runner.memory.floats.subarray(start, start + QUANTUM));
    for (let offset = 0; master && offset < (channels[0]?.length ?? 0); offset += QUANTUM) {
      runner.begin();
      runner.runStage(0);
      for (let side = 0; side < views.length; side++)
        channels[side]?.set(views[side] as Float32Array, offset);
      runner.end();
    }
  }

  /** Reports a node's fault once, and not again until the main thread clears the faults. */
  #blame(node: string): void {
    if (this.#faulty.has(node)) return;
    this.#faulty.add(node);
    this.#report({ type: 'fault', node });
  }

  #swapPending(): void {
    const pending = this.#pending;
    this.#pending = undefined;
    if (pending) this.#obey(pending);
  }

  #obey(command: MachineCommand): void {
    const { ticket } = command;
    try {
      const data = this.#carryOut(command) ?? [];
      if (ticket !== undefined) this.#report({ type: 'answer', ticket, data });
    } catch (error) {
      const text = messageOf(error);
      this.#report(
        ticket === undefined ? { type: 'failure', text } : { type: 'answer', ticket, data: [], error: text },
      );
    }
  }

  #carryOut(command: MachineCommand): Float32Array[] | undefined {
    const runner = this.#runner;
    switch (command.type) {
      case 'read':
        return command.runs.map(([word, count]) => runner.memory.floats.slice(word, word + count));
      case 'probe':
        return [this.#probes.read(command.buffer, command.voices, runner.memory.floats)];
      case 'gauge':
        return [this.#gauges.read(command.signals, runner.memory.floats)];
      case 'swap':
        this.#gauges.clear();
        this.#warmUp += command.warmUp ?? 0;
        runner.swap(command.program, command.module);
        this.#playing = {
          stages: command.stages,
          clusters: command.clusters,
          master: command.program.master,
        };
        break;
      case 'change':
        runner.change(command);
        break;
      case 'load':
        runner.memory.load(command.word, command.data);
        if (command.wakes) runner.wake();
        break;
      case 'mark':
        this.#mark = runner.frame;
        break;
      case 'clear-faults':
        this.#faulty.clear();
        break;
    }
    return undefined;
  }
}
