// Exported C has a twin of this folder, audio/export/c/runtime. What changes the sound here must change there too.
import { AGE_ADDRESS, CLOCK_ADDRESS, QUANTUM } from '../memory-map.ts';
import { BatchRunner } from './batch-runner.ts';
import { groupStart, strideOf } from './buffers.ts';
import { Changes, preset } from './changes.ts';
import type { KernelChoice, KernelFunction } from './jobs.ts';
import { Memory } from './memory.ts';
import {
  type CellChange,
  type EventLog,
  type KernelPairSpec,
  type ProgramSpec,
  StepFlag,
  unpackSteps,
} from './program-spec.ts';
import { connectSteps, type LoadedRoutine, lowestBit, RunningStep } from './running-step.ts';

export interface RunnerListener {
  /** A cluster gave NaN or infinity, and was reset. */
  fault(cluster: number): void;
  event(log: EventLog, voice: number, frame: number, values: number[]): void;
}

/** The places in the list of steps at which a stage starts, its late steps start, and it ends. */
interface StageRange {
  readonly first: number;
  firstLate: number;
  end: number;
}

const NO_STEPS: StageRange = { first: 0, firstLate: 0, end: 0 };

/** Runs programs, a quantum at a time, in any thread. While nothing is edited or played, it allocates nothing. */
export class Runner {
  readonly memory = new Memory();
  /** The first frame of the quantum that is next, or in hand, on the host's clock. */
  frame = 0;
  readonly #listener: RunnerListener;
  readonly #changes = new Changes();
  #batches: BatchRunner | undefined;
  #routines = new Map<number, LoadedRoutine>();
  #steps: RunningStep[] = [];
  #cellReaders: RunningStep[] = [];
  #polled: RunningStep[] = [];
  #stages: StageRange[] = [];
  /** For each step: where its batch ends. */
  #batchEnds = new Int32Array(0);
  #late: Int32Array = new Int32Array(0);
  #events: readonly EventLog[] = [];
  #age = 0;

  constructor(listener: RunnerListener) {
    this.#listener = listener;
  }

  /** `module` has the kernels of the program's new routines. */
  swap(program: ProgramSpec, module: WebAssembly.Module | undefined): void {
    const { memory } = this;
    memory.reserve(program.heapEnd);
    const routines = this.#load(program, module);
    const { fills, copies, presets } = program;
    const at = (list: ArrayLike<number>, index: number): number => list[index] as number;
    for (let i = 0; i < fills.length; i += 3)
      memory.floats.fill(at(fills, i + 2), at(fills, i), at(fills, i) + at(fills, i + 1));
    copy(memory.integers, copies);
    for (let i = 0; i < presets.length; i += 4)
      preset(memory, at(presets, i), at(presets, i + 1), at(presets, i + 2), at(presets, i + 3));
    memory.load(program.slotsAt, program.slots);

    const specs = unpackSteps(program.steps);
    const steps = specs.map(
      (spec, index) => new RunningStep(spec, index, routines.get(spec.routine) as LoadedRoutine),
    );
    connectSteps(steps);
    this.#stages = [];
    this.#batchEnds = new Int32Array(steps.length);
    let batchStart = 0;
    specs.forEach(({ stage, flags }, index) => {
      const range = this.#stages[stage] ?? { first: index, firstLate: index, end: index };
      this.#stages[stage] = range;
      range.end = index + 1;
      if (flags & StepFlag.isEarly) range.firstLate = index + 1;
      if (!(flags & StepFlag.endsBatch)) return;
      this.#batchEnds.fill(index + 1, batchStart, index + 1);
      batchStart = index + 1;
    });
    this.#steps = steps;
    this.#routines = new Map(steps.map(({ routine }) => [routine.id, routine]));
    this.#cellReaders = steps.filter(({ flags }) => flags & StepFlag.readsCells);
    this.#polled = steps.filter(({ flags }) => flags & StepFlag.isPolled);
    this.#late = program.late;
    this.#events = program.events;
    let cells: Set<number> | undefined;
    this.#changes.retain((cell) => {
      cells ??= new Set(this.#cellReaders.flatMap(({ inputs }) => inputs));
      return cells.has(cell);
    });
    for (const change of program.changes) this.change(change);
    this.wake();
  }

  change(change: CellChange): void {
    this.#changes.add(change, this.frame);
  }

  /** Makes every step that is needed run once more, as after a change to a table. */
  wake(): void {
    for (const step of this.#steps) step.wake(this.memory.integers);
  }

  /** Starts a quantum. Then come its stages in their order, and `end`. */
  begin(): void {
    const { memory } = this;
    memory.doubles[CLOCK_ADDRESS / 8] = this.frame;
    memory.integers[AGE_ADDRESS / 4] = this.#age;
    touchAll(this.#polled);
    if (this.#changes.write(this.frame, memory)) touchAll(this.#cellReaders);
  }

  runStage(stage: number): void {
    const { first, firstLate, end } = this.#stages[stage] ?? NO_STEPS;
    const { integers } = this.memory;
    this.#runBatches(first, firstLate);
    // From the outputs backwards: which voices of which steps will be heard?
    for (let i = end - 1; i >= firstLate; i--) {
      const step = this.#steps[i] as RunningStep;
      if (step.hasDemandNews && step.isAwake) step.followDemand(integers);
    }
    this.#runBatches(firstLate, end);
  }

  end(): void {
    copy(this.memory.integers, this.#late);
    for (let i = 0; i < this.#events.length; i++) this.#reportEvents(this.#events[i] as EventLog);
    this.frame += QUANTUM;
    this.#age += QUANTUM;
  }

  #runBatches(first: number, end: number): void {
    const steps = this.#steps;
    const batches = this.#batches as BatchRunner;
    for (let i = first; i < end; ) {
      const { flags, isAwake } = steps[i] as RunningStep;
      if (!isAwake) {
        i++;
        continue;
      }
      const batchEnd = this.#batchEnds[i] as number;
      if (flags & StepFlag.lockstep) batches.runLockstep(steps, i, batchEnd);
      else batches.run(steps, i, batchEnd);
      i = batchEnd;
    }
  }

  #load(
    { routines, helpers }: ProgramSpec,
    module: WebAssembly.Module | undefined,
  ): Map<number, LoadedRoutine> {
    const exports = module
      ? new WebAssembly.Instance(module, { engine: { memory: this.memory.wasm } }).exports
      : {};
    const functionAt = (index: number): KernelFunction => exports[index] as KernelFunction;
    const choice = ([single, several = single]: KernelPairSpec): KernelChoice => ({
      single: functionAt(single[0]),
      several: functionAt(several[0]),
      width: several[1],
    });
    if (helpers) {
      const functions = {
        scan: helpers.scan.map(functionAt),
        interpolate: helpers.interpolate.map(functionAt),
      };
      this.#batches = new BatchRunner(this.memory, functions, (step) => this.#recover(step));
    }
    const known = new Map(this.#routines);
    for (const {
      kernels,
      id,
      groups,
      inputs,
      outputs,
      proofs,
      memory,
      patience,
      isRestless,
      oscillates,
      isSmooth,
      sweeps,
    } of routines) {
      const { exact, still, knots, advance } = kernels;
      // Field by field, so that all have one shape, which the JavaScript engine then reads fastest.
      known.set(id, {
        id,
        groups,
        inputs,
        outputs,
        proofs,
        memory,
        patience,
        isRestless,
        oscillates,
        isSmooth,
        sweeps,
        exact: choice(exact),
        still: still && choice(still),
        knots: knots && choice(knots),
        advance: advance && choice(advance),
      });
    }
    return known;
  }

  /** Puts zeros in place of NaN and infinity, and resets the whole cluster. */
  #recover({ outputs, faulty, cluster }: RunningStep): void {
    const { floats, integers } = this.memory;
    for (let output = outputs; output; output = output.next) {
      const { buffer, isPoly } = output;
      const words = QUANTUM * strideOf(isPoly);
      for (let rest = faulty; rest !== 0; rest &= rest - 1) {
        const start = groupStart(buffer, lowestBit(rest));
        for (let word = start; word < start + words; word++)
          if (!Number.isFinite(floats[word])) floats[word] = 0;
      }
    }
    for (const step of this.#steps) {
      if (step.cluster !== cluster) continue;
      step.wake(integers);
      for (const [slot, words, initial] of step.routine.memory) {
        const start = (integers[step.slots + slot] as number) >> 2;
        floats.fill(initial, start, start + words);
      }
    }
    this.#listener.fault(cluster);
  }

  #reportEvents(log: EventLog): void {
    const { floats } = this.memory;
    const { voices, head, records, length } = log;
    for (let voice = 0; voice < voices; voice++) {
      const start = records + voice * length * QUANTUM;
      const end = start + (floats[head + voice] as number);
      for (let record = start; record < end; record += length) {
        const [offset = 0, ...values] = floats.subarray(record, record + length);
        this.#listener.event(log, voice, this.frame + offset, values);
      }
      floats[head + voice] = 0;
    }
  }
}

function touchAll(steps: readonly RunningStep[]): void {
  for (let i = 0; i < steps.length; i++) (steps[i] as RunningStep).touch();
}

/** `runs` is flat: from, to, and how many words. */
function copy(integers: Int32Array, runs: Int32Array): void {
  for (let i = 0; i < runs.length; i += 3) {
    const from = runs[i] as number;
    integers.copyWithin(runs[i + 1] as number, from, from + (runs[i + 2] as number));
  }
}
