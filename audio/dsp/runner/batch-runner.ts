import {
  CHANGED,
  FAULTY,
  FIRST_KNOT,
  JOB_GROUP,
  JOB_RESULT,
  JOB_SLOTS,
  JOB_SPARE,
  KNOT_SPACING,
  LOUD,
  MOVING,
  QUANTUM,
  ROUGH,
  SUBSONIC,
} from '../memory-map.ts';
import { groupStart, isZero, strideOf, turnOver } from './buffers.ts';
import { JobList, type KernelChoice, type KernelFunction } from './jobs.ts';
import type { Memory } from './memory.ts';
import { StepFlag } from './program-spec.ts';
import {
  AUDIBLE,
  CALM,
  type LoadedRoutine,
  lowestBit,
  type Output,
  RESTING,
  type RunningStep,
} from './running-step.ts';

/** Each has a kernel for mono buffers, and one for polyphonic ones. */
export interface HelperFunctions {
  readonly scan: readonly KernelFunction[];
  readonly interpolate: readonly KernelFunction[];
}

/** Runs a batch for one quantum: finds which groups of its steps have work to do, does it, and notes what came of it. */
export class BatchRunner {
  readonly #memory: Memory;
  readonly #helpers: HelperFunctions;
  readonly #fault: (step: RunningStep) => void;
  readonly #exact = new JobList(0);
  readonly #still = new JobList(1);
  readonly #knots = new JobList(2);
  readonly #advance = new JobList(3);
  readonly #helping = new JobList(4);

  constructor(memory: Memory, helpers: HelperFunctions, fault: (step: RunningStep) => void) {
    this.#memory = memory;
    this.#helpers = helpers;
    this.#fault = fault;
  }

  /** Runs the steps from `first` up to `end`, which share a routine. */
  run(steps: readonly RunningStep[], first: number, end: number): void {
    const { integers } = this.#memory;
    const { routine } = steps[first] as RunningStep;
    for (let i = first; i < end; i++)
      if ((steps[i] as RunningStep).isAwake) this.#admit(steps[i] as RunningStep, integers);
    if (this.#knots.count > 0) this.#runKnots(steps, routine, integers);
    if (this.#advance.count > 0) this.#advance.run(integers, routine.advance as KernelChoice, 0, 1);
    this.#advance.count = 0;
    if (this.#still.count > 0) this.#runFrames(this.#still, routine.still as KernelChoice, steps, 0, QUANTUM);
    if (this.#exact.count > 0) this.#runFrames(this.#exact, routine.exact, steps, 0, QUANTUM);
    for (let i = first; i < end; i++)
      if ((steps[i] as RunningStep).isAwake) this.#conclude(steps[i] as RunningStep, integers);
  }

  /** The steps of a loop take turns, a frame at a time. They never rest. */
  runLockstep(steps: readonly RunningStep[], first: number, end: number): void {
    const { integers } = this.#memory;
    for (let i = first; i < end; i++) {
      const step = steps[i] as RunningStep;
      step.rough = -1;
      this.#prepare(step, step.routine.groups, 0, integers);
    }
    for (let frame = 0; frame < QUANTUM; frame++) {
      for (let i = first; i < end; i++) {
        const step = steps[i] as RunningStep;
        enlist(this.#exact, step, step.written, integers);
        this.#runFrames(this.#exact, step.routine.exact, steps, frame, frame + 1);
      }
    }
    for (let i = first; i < end; i++) this.#conclude(steps[i] as RunningStep, integers);
  }

  #admit(step: RunningStep, integers: Int32Array): void {
    if (step.isTouched) step.poll(integers);
    const { routine, wanted, status, stirred, steered } = step;
    const resting = (integers[status + RESTING] as number) & wanted;
    const hushed = step.findHushed(integers);
    const silent = hushed === 0 ? 0 : hushed & (resting | step.mayStop(integers));
    let runs = wanted & ~silent & ~(resting & ~stirred);
    let loud = 0;
    for (let output = step.outputs; output && silent !== 0; output = output.next)
      loud |= integers[output.buffer + LOUD] as number;
    // A paused group misses what its inputs do meanwhile, so it cannot count as resting when it is needed again.
    integers[status + RESTING] = resting;

    if (routine.sweeps) {
      // An LFO that nothing hears only keeps its place, which takes no frames while its rate holds still.
      enlist(this.#advance, step, routine.groups & ~wanted & ~stirred, integers);
      runs |= routine.groups & ~wanted & stirred;
      step.rough = stirred;
    }
    step.hushed = hushed;
    if (!routine.isSmooth) step.rough = -1;
    this.#prepare(step, runs, silent & loud, integers);
    const slow =
      routine.knots && !(step.flags & StepFlag.isExact)
        ? runs & ~step.rough & (routine.sweeps ? -1 : stirred)
        : 0;
    const still = routine.still ? runs & ~slow & ~steered & step.current : 0;
    enlist(this.#knots, step, slow, integers);
    enlist(this.#still, step, still, integers);
    enlist(this.#exact, step, runs & ~slow & ~still, integers);
  }

  #prepare(step: RunningStep, runs: number, cleared: number, integers: Int32Array): void {
    step.written = runs | cleared;
    step.cleared = cleared;
    step.changed = 0;
    step.faulty = 0;
    step.subsonic = 0;
    for (let output = step.outputs; output; output = output.next) {
      const stride = strideOf(output.isPoly);
      for (let rest = step.written; rest !== 0; rest &= rest - 1) {
        const start = groupStart(output.buffer, lowestBit(rest));
        turnOver(integers, start, stride);
        if (cleared & rest & -rest) integers.fill(0, start, start + QUANTUM * stride);
      }
    }
  }

  #runFrames(
    list: JobList,
    kernel: KernelChoice,
    steps: readonly RunningStep[],
    from: number,
    to: number,
  ): void {
    const { integers } = this.#memory;
    list.run(integers, kernel, from, to);
    for (let i = 0; i < list.count; i++) {
      const job = list.at(i);
      const result = integers[job + JOB_RESULT] as number;
      if (result === 0) continue;
      const step = steps[integers[job + JOB_SPARE] as number] as RunningStep;
      const bit = 1 << (integers[job + JOB_GROUP] as number);
      if (result & CHANGED) step.changed |= bit;
      if (result & FAULTY) step.faulty |= bit;
      if (result & SUBSONIC) step.subsonic |= bit;
    }
    list.count = 0;
  }

  /** Works out a few frames and interpolates. A job whose signal turns out to be too fast is done again in full. */
  #runKnots(steps: readonly RunningStep[], routine: LoadedRoutine, integers: Int32Array): void {
    const knots = this.#knots;
    const helping = this.#helping;
    knots.run(integers, routine.knots as KernelChoice, FIRST_KNOT, QUANTUM);
    for (let output = 0; output < routine.outputs.length; output++) {
      for (let i = 0; i < knots.count; i++) {
        const job = knots.at(i);
        const step = steps[integers[job + JOB_SPARE] as number] as RunningStep;
        helping.addBuffer(integers, outputAt(step, output).buffer, integers[job + JOB_GROUP] as number);
      }
      const interpolate = this.#helpers.interpolate[Number(routine.outputs[output])] as KernelFunction;
      interpolate(4 * helping.at(0), 4 * helping.at(helping.count), 0, 2 * KNOT_SPACING);
      for (let i = 0; i < knots.count; i++)
        if (integers[helping.at(i) + JOB_RESULT] !== 0) integers[knots.at(i) + JOB_RESULT] = 1;
      helping.count = 0;
    }
    for (let i = 0; i < knots.count; i++) {
      const job = knots.at(i);
      const step = steps[integers[job + JOB_SPARE] as number] as RunningStep;
      const group = integers[job + JOB_GROUP] as number;
      const slots = (integers[job + JOB_SLOTS] as number) >> 2;
      if (integers[job + JOB_RESULT] !== 0) {
        step.rough |= 1 << group;
        (routine.sweeps && routine.still ? this.#still : this.#exact).add(integers, slots, group, step.index);
      } else if (routine.sweeps) {
        step.changed |= 1 << group;
        this.#advance.add(integers, slots, group, step.index);
      }
    }
    knots.count = 0;
  }

  #conclude(step: RunningStep, integers: Int32Array): void {
    const { routine, written } = step;
    const ran = written & ~step.cleared;
    step.current = ran;
    if (step.faulty !== 0) this.#fault(step);
    let moving = 0;
    for (let output = step.outputs; output; output = output.next)
      moving |= this.#flag(output, step, integers);
    if (ran !== 0) this.#noteRest(step, ran, moving, integers);
    step.isAwake = written !== 0 || (routine.sweeps && step.wanted !== routine.groups);
    step.stirred = 0;
    step.steered = 0;
    step.rough = 0;
  }

  /** Sets an output's flags from what was written, tells its listeners, and returns where it moves. */
  #flag(
    { buffer, isPoly, listeners }: Output,
    { written, rough }: RunningStep,
    integers: Int32Array,
  ): number {
    const stride = strideOf(isPoly);
    let moving = 0;
    let loud = 0;
    for (let rest = written; rest !== 0; rest &= rest - 1) {
      const group = lowestBit(rest);
      const start = groupStart(buffer, group);
      let moves = false;
      for (let word = start - stride; word < start && !moves; word++)
        moves = integers[word] !== integers[word + QUANTUM * stride];
      if (moves || this.#movesWithin(buffer, group, isPoly, integers)) moving |= 1 << group;
      else if (!isZero(integers, start, stride)) loud |= 1 << group;
    }
    const spread = isPoly ? 1 : -1;
    const wasLoud = integers[buffer + LOUD] as number;
    const isLoud = (wasLoud & ~Math.imul(written, spread)) | Math.imul(moving | loud, spread);
    if (moving === 0 && integers[buffer + MOVING] === 0 && isLoud === wasLoud) return 0;

    const isMoving = Math.imul(moving, spread);
    const isRough = Math.imul(moving & rough, spread);
    integers[buffer + MOVING] = isMoving;
    // The listeners are told, but a cable that is a quantum late reads a copy of the buffer.
    integers[buffer + ROUGH] = isRough;
    integers[buffer + LOUD] = isLoud;
    for (let listener = listeners; listener; listener = listener.next) {
      const { step } = listener;
      if (step.wanted !== 0 || !listener.knowsDemand)
        step.hear(isMoving, isRough, listener.isAudio, listener.crosses);
      if (isLoud === wasLoud) continue;
      step.hasLoudnessNews = true;
      step.hasDemandNews = true;
    }
    return moving;
  }

  #movesWithin(buffer: number, group: number, isPoly: boolean, integers: Int32Array): boolean {
    const helping = this.#helping;
    helping.addBuffer(integers, buffer, group);
    (this.#helpers.scan[Number(isPoly)] as KernelFunction)(4 * helping.at(0), 4 * helping.at(1), 0, QUANTUM);
    helping.count = 0;
    return integers[helping.at(0) + JOB_RESULT] !== 0;
  }

  /** A group rests once its outputs and states have stood still for as long as its delay lines reach back. */
  #noteRest(step: RunningStep, ran: number, moving: number, integers: Int32Array): void {
    const { routine, status, hushed, changed } = step;
    const audible = ((integers[status + AUDIBLE] as number) & ~ran) | (ran & ~step.subsonic);
    const isSteady = ~changed & (routine.isRestless ? hushed : hushed | ~step.stirred);
    const calm =
      ran & ~moving & ~step.faulty & (routine.oscillates ? isSteady | (hushed & audible) : isSteady);
    let resting = ((integers[status + RESTING] as number) & ~ran) | calm;
    for (let rest = routine.patience > 0 ? ran : 0; rest !== 0; rest &= rest - 1) {
      const group = lowestBit(rest);
      const quanta = calm & (1 << group) ? (integers[status + CALM + group] as number) + 1 : 0;
      integers[status + CALM + group] = quanta;
      if (quanta <= routine.patience) resting &= ~(1 << group);
    }
    if (routine.oscillates && audible !== integers[status + AUDIBLE]) step.hasDemandNews = true;
    integers[status + AUDIBLE] = audible;
    integers[status + RESTING] = resting;
  }
}

function outputAt({ outputs }: RunningStep, place: number): Output {
  let output = outputs as Output;
  for (let i = 0; i < place; i++) output = output.next as Output;
  return output;
}

function enlist(list: JobList, { slots, index }: RunningStep, groups: number, integers: Int32Array): void {
  for (let rest = groups; rest !== 0; rest &= rest - 1) list.add(integers, slots, lowestBit(rest), index);
}
