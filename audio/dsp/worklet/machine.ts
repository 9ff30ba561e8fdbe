import { messageOf } from '../../../common/errors.ts';
import { QUANTUM, RING_FRAMES } from '../ir.ts';
import { applyMoves, Changes, type Move } from './changes.ts';
import { Health } from './health.ts';
import { giveOut, silence, takeIn } from './jacks.ts';
import { Memory } from './memory.ts';
import { Probes } from './probes.ts';
import type { EventLog, Install, Jack, KernelSpec, Letter, Report, StageSpec } from './protocol.ts';

type Buses = readonly (readonly Float32Array[])[];

interface Kernel extends KernelSpec {
  readonly run: (from: number, to: number) => void;
}

interface Step {
  readonly kernels: readonly Kernel[];
  readonly lockstep: boolean;
  /** The moves of the cells that it reads, as of `version`. */
  moves: readonly Move[];
  version: number;
}

type Stage = Omit<StageSpec, 'steps'> & {
  readonly steps: readonly Step[];
  readonly master: Jack | undefined;
};

const NONE: readonly never[] = [];

/** Runs an engine's program on the audio thread. While nothing is edited or played, it allocates nothing. */
export class Machine {
  readonly #report: (report: Report) => void;
  readonly #memory = new Memory();
  readonly #changes = new Changes();
  readonly #probes = new Probes();
  readonly #health: Health;
  readonly #faulty = new Set<string>();
  #kernels = new Map<number, Kernel>();
  #stages = new Map<number, Stage>();
  #events: readonly EventLog[] = [];
  #pending: (Install & Letter) | undefined;
  /** The newest stage node that has been made, and the oldest that is still of use. */
  #newestNode = -1;
  #oldestNode = 0;
  #frame = 0;
  #mark = 0;

  constructor(sampleRate: number, report: (report: Report) => void) {
    this.#report = report;
    this.#health = new Health(sampleRate, report);
  }

  attach(stageNode: number): void {
    this.#newestNode = Math.max(this.#newestNode, stageNode);
  }

  receive(letter: Letter): void {
    if (letter.type === 'install' && letter.after !== undefined) this.#pending = letter;
    else if (letter.type === 'hurry') this.#installPending();
    else this.#obey(letter);
  }

  /** Runs ahead of the stages in each quantum, so a new program takes over in all of them at once. */
  lead(contextFrame: number): void {
    // After the first quantum it counts for itself, as Chromium at times fails to move its own count on.
    this.#frame ||= contextFrame;
    this.#health.begin();
    const pending = this.#pending;
    const isDue = pending && this.#frame >= this.#mark + (pending.after ?? 0);
    if (isDue && pending.stages.every(({ id }) => id <= this.#newestNode)) this.#installPending();
  }

  /** Returns whether the node is still of use. */
  process(stageNode: number, inputs: Buses, outputs: Buses): boolean {
    const stage = this.#stages.get(stageNode);
    if (!stage) {
      for (const channels of outputs) silence(channels);
      return stageNode >= this.#oldestNode;
    }
    const { floats } = this.#memory;
    if (stageNode === this.#oldestNode) {
      this.#memory.setClock(this.#frame - (this.#frame % RING_FRAMES));
      this.#changes.begin(this.#frame, floats);
    }
    for (let i = 0; i < stage.inputs.length; i++) {
      const jack = stage.inputs[i] as Jack;
      if (!takeIn(jack, inputs[i + 1] ?? NONE, floats)) this.#blame(jack.node);
    }
    for (const step of stage.steps) this.#run(step);
    for (let i = 0; i < stage.outputs.length; i++)
      giveOut(stage.outputs[i] as Jack, outputs[i + 1] ?? NONE, floats);
    if (stage.master) {
      giveOut(stage.master, outputs[0] ?? NONE, floats);
      this.#end();
    }
    return true;
  }

  /** Cells hold still within a call, so a step whose knobs move is called for each frame in which they do. */
  #run(step: Step): void {
    if (step.version !== this.#changes.version) this.#findMoves(step);
    const { kernels, moves, lockstep } = step;
    const frame = this.#frame;
    const ring = frame % RING_FRAMES;
    for (let from = 0; from < QUANTUM; ) {
      const steadyUntil =
        moves.length > 0 ? applyMoves(moves, frame + from, this.#memory.floats) - frame : QUANTUM;
      const to = lockstep ? from + 1 : Math.min(steadyUntil, QUANTUM);
      for (const kernel of kernels) kernel.run(ring + from, ring + to);
      from = to;
    }
  }

  #findMoves(step: Step): void {
    const { moves, version } = this.#changes;
    const isRead = ({ cell }: Move): boolean => step.kernels.some(({ cells }) => cells.includes(cell));
    step.moves = moves.length === 0 ? NONE : moves.filter(isRead);
    step.version = version;
  }

  #end(): void {
    const { floats } = this.#memory;
    this.#changes.end(this.#frame, floats);
    for (const log of this.#events) this.#reportEvents(log);
    if (this.#memory.takeAlarm()) this.#resetFaulty();
    this.#probes.record(floats);
    this.#frame += QUANTUM;
    this.#health.end();
  }

  #reportEvents({ node, name, voices, head, records, length }: EventLog): void {
    const { floats } = this.#memory;
    for (let voice = 0; voice < voices; voice++) {
      const start = records / 4 + voice * length * QUANTUM;
      const end = start + (floats[head / 4 + voice] ?? 0);
      for (let record = start; record < end; record += length) {
        const [offset = 0, ...values] = floats.subarray(record, record + length);
        this.#report({ type: 'event', node, name, voice, frame: this.#frame + offset, values });
      }
      floats[head / 4 + voice] = 0;
    }
  }

  #resetFaulty(): void {
    for (const { watchdogs } of this.#kernels.values()) {
      for (const { node, alarm, voices, reset } of watchdogs) {
        if (!this.#memory.takeAlarm(alarm, voices)) continue;
        for (const fill of reset) this.#memory.fill(...fill);
        this.#blame(node);
      }
    }
  }

  /** Once, until the main thread sends a `pardon`. */
  #blame(node: string): void {
    if (this.#faulty.has(node)) return;
    this.#faulty.add(node);
    this.#report({ type: 'fault', node });
  }

  #installPending(): void {
    const pending = this.#pending;
    this.#pending = undefined;
    if (pending) this.#obey(pending);
  }

  #obey(letter: Letter): void {
    const { ticket } = letter;
    try {
      const data = this.#carryOut(letter) ?? [];
      if (ticket !== undefined) this.#report({ type: 'answer', ticket, data });
    } catch (error) {
      const text = messageOf(error);
      this.#report(
        ticket === undefined ? { type: 'failure', text } : { type: 'answer', ticket, data: [], error: text },
      );
    }
  }

  #carryOut(letter: Letter): Float32Array[] | undefined {
    const memory = this.#memory;
    if (letter.type === 'read')
      return letter.regions.map(([at, count]) => memory.floats.slice(at / 4, at / 4 + count));
    if (letter.type === 'probe') return [this.#probes.read(letter.address, memory.floats)];
    if (letter.type === 'install') this.#install(letter);
    else if (letter.type === 'change') this.#changes.add(letter, this.#frame);
    else if (letter.type === 'load') memory.load(letter.address, letter.data);
    else if (letter.type === 'mark') this.#mark = this.#frame;
    else if (letter.type === 'pardon') this.#faulty.clear();
    return undefined;
  }

  #install({ heapEnd, fills, copies, changes, kernels, stages, master, events }: Install): void {
    const memory = this.#memory;
    memory.reserve(heapEnd);
    const known = new Map(this.#kernels);
    for (const spec of kernels) {
      const { exports } = new WebAssembly.Instance(spec.module, { engine: { memory: memory.wasm } });
      known.set(spec.id, { ...spec, run: exports.run as Kernel['run'] });
    }
    inThrees(fills, (address, bytes, value) => memory.fill(address, bytes, value));
    inThrees(copies, (from, to, bytes) => memory.copy(from, to, bytes));

    const toStep = ({ kernels: ids, lockstep }: StageSpec['steps'][number]): Step => ({
      kernels: ids.flatMap((id) => known.get(id) ?? []),
      lockstep,
      moves: NONE,
      version: -1,
    });
    const ready = stages.map((stage) => ({
      ...stage,
      steps: stage.steps.map(toStep),
      master: stage === stages.at(-1) ? master : undefined,
    }));
    const used = ready.flatMap(({ steps }) => steps.flatMap((step) => step.kernels));
    this.#stages = new Map(ready.map((stage) => [stage.id, stage]));
    this.#kernels = new Map(used.map((kernel) => [kernel.id, kernel]));
    this.#oldestNode = stages[0]?.id ?? 0;
    this.#events = events;
    this.#changes.retain((cell) => used.some(({ cells }) => cells.includes(cell)));
    for (const change of changes) this.#changes.add(change, this.#frame);
  }
}

function inThrees(numbers: Float64Array, take: (a: number, b: number, c: number) => void): void {
  for (let i = 0; i < numbers.length; i += 3) take(numbers[i] ?? 0, numbers[i + 1] ?? 0, numbers[i + 2] ?? 0);
}
