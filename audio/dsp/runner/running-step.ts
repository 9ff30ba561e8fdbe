import { LOUD, MOVING, ROUGH } from '../memory-map.ts';
import { isZero } from './buffers.ts';
import type { KernelChoice } from './jobs.ts';
import { type ProofSpec, type RoutineSpec, StepFlag, type StepSpec } from './program-spec.ts';

/** A routine with the functions of its kernels. */
export interface LoadedRoutine extends Omit<RoutineSpec, 'kernels'> {
  readonly exact: KernelChoice;
  readonly still: KernelChoice | undefined;
  readonly knots: KernelChoice | undefined;
  readonly advance: KernelChoice | undefined;
}

// The words of a step's status. The first two have a bit for each group.

/** Running it again on the same inputs would change nothing. */
export const RESTING = 0;
/** Its oscillators are all in the audible range, where nobody can tell at which phase they start. */
export const AUDIBLE = 1;
/** For each group: the quanta for which it has stood still. */
export const CALM = 2;

export const lowestBit = (mask: number): number => 31 - Math.clz32(mask & -mask);

/** One input of a step, as the output that feeds it sees it. The listeners of an output are a linked list. */
export interface Listener {
  readonly step: RunningStep;
  readonly isAudio: boolean;
  readonly crosses: boolean;
  /**
   * Whether the step's `wanted` is up to date by the time that this input is written. A paused step then
   * need not be woken.
   */
  readonly knowsDemand: boolean;
  readonly next: Listener | undefined;
}

/**
 * A step's outputs are a linked list too. Most lists have one entry, which then takes fewer reads of
 * memory than an array.
 */
export interface Output {
  readonly buffer: number;
  readonly isPoly: boolean;
  listeners: Listener | undefined;
  readonly next: Output | undefined;
}

/**
 * A step of the running program. Each mask has a bit for every group of its voices. It does not ask its
 * inputs how they are in each quantum: the steps that write them say so when there is news.
 */
export class RunningStep {
  /** Whether there is any reason to look at it in this quantum. */
  isAwake = true;
  /** Whether one of `unwritten` may have changed. */
  isTouched = true;
  /**
   * Whether `quiet` has to be worked out again, as an input has fallen silent or begun to sound, and whether
   * `wanted` has.
   */
  hasLoudnessNews = true;
  hasDemandNews = true;
  /** The groups in which the inputs of some proof are silent. Only there need its states be looked at. */
  quiet = 0;
  /** The groups that ran in the last quantum, so that their states have followed their inputs up to this one. */
  current = 0;

  /** The groups in which a reader needs its outputs, and those in which it needs its own inputs. */
  wanted: number;
  needs: number;

  // The rest describe the current quantum.
  /** The groups in which any input moves, in which one moves that is not audio, and in which one moves fast. */
  stirred = 0;
  steered = 0;
  rough = 0;
  /** The groups in which a proof says that it is silent. */
  hushed = 0;
  /** The groups whose outputs are written, and those among them that are only filled with zeros. */
  written = 0;
  cleared = 0;
  /** The groups for which its kernels reported CHANGED, FAULTY and SUBSONIC. */
  changed = 0;
  faulty = 0;
  subsonic = 0;

  readonly routine: LoadedRoutine;
  readonly index: number;
  readonly slots: number;
  readonly status: number;
  readonly flags: number;
  readonly outputs: Output | undefined;

  readonly stage: number;
  readonly cluster: number;
  readonly inputs: readonly number[];
  /** The places of the inputs that no step writes: cells, and what comes from outside or from the quantum before. */
  readonly unwritten: number[] = [];
  readonly sources: RunningStep[] = [];
  readonly #mutes: readonly ProofSpec[];
  /** Whether some group of it hears another group of an input. */
  readonly #crosses: boolean;

  constructor(spec: StepSpec, index: number, routine: LoadedRoutine) {
    this.wanted = routine.groups;
    this.needs = routine.groups;
    this.routine = routine;
    this.index = index;
    this.slots = spec.slots;
    this.status = spec.status;
    this.flags = spec.flags;
    this.outputs = spec.outputs.reduceRight<Output | undefined>(
      (next, buffer, place) => ({
        buffer,
        isPoly: routine.outputs[place] === true,
        listeners: undefined,
        next,
      }),
      undefined,
    );
    this.stage = spec.stage;
    this.cluster = spec.cluster;
    this.inputs = spec.inputs;
    this.#mutes = spec.mutes.map((proof) => routine.proofs[proof] as ProofSpec);
    this.#crosses = routine.inputs.some(({ crosses }) => crosses);
  }

  /**
   * Wakes the step, and notes in which groups of voices an input moves, and moves fast. Both are masks, and
   * -1 is all groups.
   */
  hear(moving: number, rough: number, isAudio: boolean, crosses: boolean): void {
    const stirred = crosses && moving !== 0 ? -1 : moving;
    this.isAwake = true;
    this.stirred |= stirred;
    if (!isAudio) this.steered |= stirred;
    this.rough |= crosses && rough !== 0 ? -1 : rough;
  }

  /** Looks at the inputs of which no step brings news. */
  poll(integers: Int32Array): void {
    const { unwritten, inputs, routine } = this;
    for (let i = 0; i < unwritten.length; i++) {
      const place = unwritten[i] as number;
      const buffer = inputs[place] as number;
      const moving = integers[buffer + MOVING] as number;
      if (moving === 0) continue;
      const { isAudio, crosses } = routine.inputs[place] as RoutineSpec['inputs'][number];
      this.hear(moving, integers[buffer + ROUGH] as number, isAudio, crosses);
    }
    this.isTouched = false;
  }

  touch(): void {
    this.isAwake = true;
    this.isTouched = true;
    this.hasLoudnessNews = true;
    this.hasDemandNews = true;
  }

  /** Of the groups that are wanted, those for which one of its proofs holds. */
  findHushed(integers: Int32Array): number {
    if (this.hasLoudnessNews) {
      this.hasLoudnessNews = false;
      this.quiet = this.#whereProved(integers, this.routine.proofs, -1, false);
    }
    const among = this.quiet & this.wanted;
    return among === 0 ? 0 : this.#whereProved(integers, this.routine.proofs, among, true);
  }

  /** The groups that may stop the moment that a proof holds, without waiting for its states to stand still. */
  mayStop(integers: Int32Array): number {
    const { memory, oscillates, patience } = this.routine;
    if (memory.length === 0) return -1;
    return oscillates && patience === 0 ? (integers[this.status + AUDIBLE] as number) : 0;
  }

  /** Works out `wanted` from what its readers need, and then `needs`. If that has changed, it wakes its sources. */
  followDemand(integers: Int32Array): void {
    const { groups, oscillates, sweeps, memory } = this.routine;
    let wanted = groups;
    if (this.flags & StepFlag.canPause) {
      wanted = oscillates && memory.length > 0 ? ~(integers[this.status + AUDIBLE] as number) : 0;
      for (let output = this.outputs; output; output = output.next) {
        for (let listener = output.listeners; listener; listener = listener.next) {
          const { step } = listener;
          const isByGroup = step.routine.groups === groups && !step.#crosses;
          if (step.needs !== 0) wanted |= isByGroup ? step.needs : -1;
        }
      }
      wanted &= groups;
    }
    this.wanted = wanted;
    this.hasDemandNews = false;
    // An LFO needs its inputs even while nothing hears it, as it has to know its rate to keep its phase.
    const needs = sweeps
      ? groups
      : wanted & ~this.#whereProved(integers, this.#mutes, wanted & this.mayStop(integers), false);
    if (needs === this.needs) return;
    this.needs = needs;
    for (let i = 0; i < this.sources.length; i++) {
      const source = this.sources[i] as RunningStep;
      source.isAwake = true;
      source.hasDemandNews = true;
    }
  }

  /** Makes it run at least once more, as something has changed that no buffer shows. */
  wake(integers: Int32Array): void {
    this.isAwake = true;
    this.current = 0;
    integers[this.status + RESTING] = 0;
  }

  /** Of the groups in `among`, those for which one of the proofs holds, or without `withStates`, could. */
  #whereProved(
    integers: Int32Array,
    proofs: readonly ProofSpec[],
    among: number,
    withStates: boolean,
  ): number {
    let proved = 0;
    for (let i = 0; i < proofs.length; i++) {
      const { inputs, states } = proofs[i] as ProofSpec;
      let holds = among & ~proved;
      for (let at = 0; at < inputs.length && holds !== 0; at++) {
        const place = inputs[at] as number;
        const loud = integers[(this.inputs[place] as number) + LOUD] as number;
        holds &= loud !== 0 && this.routine.inputs[place]?.crosses ? 0 : ~loud;
      }
      for (let at = 0; withStates && at < states.length && holds !== 0; at++) {
        const state = states[at] as ProofSpec['states'][number];
        const start = ((integers[this.slots + state[0]] as number) >> 2) + state[1];
        for (let rest = holds; rest !== 0; rest &= rest - 1) {
          const group = lowestBit(rest);
          if (!isZero(integers, start + group * state[2], state[2])) holds &= ~(1 << group);
        }
      }
      proved |= holds;
    }
    return proved;
  }
}

/** Tells each output which steps read it, and each step which write its inputs. */
export function connectSteps(steps: readonly RunningStep[]): void {
  const writers = new Map<number, readonly [RunningStep, Output]>();
  for (const step of steps)
    for (let output = step.outputs; output; output = output.next) writers.set(output.buffer, [step, output]);
  for (const step of steps) {
    step.routine.inputs.forEach(({ isAudio, crosses }, place) => {
      const writer = writers.get(step.inputs[place] as number);
      if (!writer) {
        step.unwritten.push(place);
        return;
      }
      const [source, output] = writer;
      const knowsDemand =
        !(source.flags & StepFlag.isEarly) && source.stage === step.stage && !step.routine.sweeps;
      output.listeners = { step, isAudio, crosses, knowsDemand, next: output.listeners };
      if (step.sources.at(-1) !== source) step.sources.push(source);
    });
  }
}
