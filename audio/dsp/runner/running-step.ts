import { LOUD } from '../memory-map.ts';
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

/** A step of the running program. Each mask has a bit for every group of its voices. */
export class RunningStep {
  readonly routine: LoadedRoutine;
  readonly index: number;
  readonly cluster: number;
  readonly slots: number;
  readonly status: number;
  readonly flags: number;
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  readonly mutes: readonly ProofSpec[];
  readonly readers: RunningStep[] = [];
  readonly sources: RunningStep[] = [];
  /** Whether there is any reason to look at it in this quantum. */
  isAwake = true;
  /** Where something needs its outputs, and where it needs its inputs. */
  wanted: number;
  needs: number;

  // Of the quantum in hand.
  /** Where its outputs are written, and of that, where only with zeros. */
  written = 0;
  cleared = 0;
  /** Where an input moves, where an output may move fast, and where a proof says that it is silent. */
  stirred = 0;
  rough = 0;
  hushed = 0;
  /** What its kernels reported. */
  changed = 0;
  faulty = 0;
  subsonic = 0;

  constructor(spec: StepSpec, index: number, routine: LoadedRoutine) {
    this.routine = routine;
    this.index = index;
    this.cluster = spec.cluster;
    this.slots = spec.slots;
    this.status = spec.status;
    this.flags = spec.flags;
    this.inputs = spec.inputs;
    this.outputs = spec.outputs;
    this.mutes = spec.mutes.map((proof) => routine.proofs[proof] as ProofSpec);
    this.wanted = routine.groups;
    this.needs = routine.groups;
  }

  /** One of an input's words of flags, for this step's groups. */
  flagOf(integers: Int32Array, input: number, word: number): number {
    const bits = integers[(this.inputs[input] as number) + word] as number;
    return bits !== 0 && this.routine.inputs[input]?.crosses ? -1 : bits;
  }

  /** Of the groups in `among`, those for which one of the proofs holds. */
  hushedBy(integers: Int32Array, proofs: readonly ProofSpec[], among: number): number {
    let hushed = 0;
    for (let i = 0; i < proofs.length; i++) {
      const { inputs, states } = proofs[i] as ProofSpec;
      let holds = among & ~hushed;
      for (let at = 0; at < inputs.length && holds !== 0; at++)
        holds &= ~this.flagOf(integers, inputs[at] as number, LOUD);
      for (let at = 0; at < states.length && holds !== 0; at++) {
        const state = states[at] as ProofSpec['states'][number];
        const start = ((integers[this.slots + state[0]] as number) >> 2) + state[1];
        for (let rest = holds; rest !== 0; rest &= rest - 1) {
          const group = lowestBit(rest);
          if (!isZero(integers, start + group * state[2], state[2])) holds &= ~(1 << group);
        }
      }
      hushed |= holds;
    }
    return hushed;
  }

  /** Where it may stop the moment that a proof holds, without waiting for its states to stand still. */
  mayStop(integers: Int32Array): number {
    const { memory, oscillates, patience } = this.routine;
    if (memory.length === 0) return -1;
    return oscillates && patience === 0 ? (integers[this.status + AUDIBLE] as number) : 0;
  }

  /** Finds where it is needed from where its readers are, and wakes its sources if that changes what it needs. */
  followDemand(integers: Int32Array): void {
    const { groups, oscillates, sweeps, memory } = this.routine;
    let wanted = groups;
    if (this.flags & StepFlag.canPause) {
      wanted = oscillates && memory.length > 0 ? ~(integers[this.status + AUDIBLE] as number) : 0;
      for (let i = 0; i < this.readers.length; i++) {
        const reader = this.readers[i] as RunningStep;
        if (reader.needs !== 0) wanted |= reader.hearsByGroup(this) ? reader.needs : -1;
      }
      wanted &= groups;
    }
    this.wanted = wanted;
    // A phasor has to know its rate to keep its place.
    const needs = sweeps
      ? groups
      : wanted & ~this.hushedBy(integers, this.mutes, wanted & this.mayStop(integers));
    if (needs === this.needs) return;
    this.needs = needs;
    for (let i = 0; i < this.sources.length; i++) (this.sources[i] as RunningStep).isAwake = true;
  }

  /** Whether each of its groups takes only the same group of a source. */
  hearsByGroup({ routine }: RunningStep): boolean {
    if (routine.groups !== this.routine.groups) return false;
    const { inputs } = this.routine;
    for (let i = 0; i < inputs.length; i++) if (inputs[i]?.crosses) return false;
    return true;
  }

  /** Makes it run at least once more, as something has changed that no buffer shows. */
  wake(integers: Int32Array): void {
    this.isAwake = true;
    integers[this.status + RESTING] = 0;
  }
}
