// A program as the runner gets it: plain data, in which memory is named by the index of its first word.

/** A function of the program's module, and how many jobs it takes at a time. */
export type KernelSpec = readonly [index: number, jobs: number];
/** A kernel for one job at a time, and one that takes several. */
export type KernelPairSpec = readonly [single: KernelSpec, several?: KernelSpec];

/** Where a state is: `offset` words into the region of this slot, with `words` for each group of voices. */
export type StateSpec = readonly [slot: number, offset: number, words: number];

/** While these inputs are silent and these states are zero, the outputs are silent. */
export interface ProofSpec {
  readonly inputs: readonly number[];
  readonly states: readonly StateSpec[];
}

/** What all steps of one routine share. The compiler's `Routine` says what each field means. */
export interface RoutineSpec {
  readonly id: number;
  /** A bit for each group of voices. */
  readonly groups: number;
  readonly inputs: readonly { readonly isAudio: boolean; readonly crosses: boolean }[];
  /** Whether each output has voices. */
  readonly outputs: readonly boolean[];
  readonly proofs: readonly ProofSpec[];
  /** The regions that a reset fills: each one's slot, its length, and the float to fill it with. */
  readonly memory: readonly (readonly [slot: number, words: number, initial: number])[];
  readonly patience: number;
  readonly isRestless: boolean;
  readonly oscillates: boolean;
  readonly isSmooth: boolean;
  readonly sweeps: boolean;
  readonly kernels: {
    readonly exact: KernelPairSpec;
    readonly still?: KernelPairSpec;
    readonly knots?: KernelPairSpec;
    readonly advance?: KernelPairSpec;
  };
}

/** The bits of a step's `flags`. The compiler's `Step` says what each means. */
export const StepFlag = {
  canPause: 1,
  isEarly: 2,
  isExact: 4,
  isPolled: 8,
  readsCells: 16,
  lockstep: 32,
  /** The next step is in another batch. */
  endsBatch: 64,
} as const;

export interface StepSpec {
  readonly routine: number;
  readonly stage: number;
  readonly cluster: number;
  /** Where its cluster's table of addresses is. Each entry of that table is a slot. */
  readonly slots: number;
  /** Where its status is, such as whether it rests. That lasts from one program to the next. */
  readonly status: number;
  readonly flags: number;
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  /** The proofs that let its sources pause, as indexes among the routine's proofs. */
  readonly mutes: readonly number[];
}

/** As one array of integers, which crosses to another thread far sooner than thousands of objects. */
export function packSteps(steps: readonly StepSpec[]): Int32Array {
  const words: number[] = [];
  for (const { routine, stage, cluster, slots, status, flags, inputs, outputs, mutes } of steps) {
    words.push(routine, stage, cluster, slots, status, flags);
    for (const list of [inputs, outputs, mutes]) {
      words.push(list.length);
      for (const word of list) words.push(word);
    }
  }
  return Int32Array.from(words);
}

export function unpackSteps(words: ArrayLike<number>): StepSpec[] {
  const steps: StepSpec[] = [];
  let at = 0;
  const word = (): number => words[at++] as number;
  const list = (): number[] => {
    const items: number[] = [];
    for (let count = word(); count > 0; count--) items.push(word());
    return items;
  };
  while (at < words.length) {
    steps.push({
      routine: word(),
      stage: word(),
      cluster: word(),
      slots: word(),
      status: word(),
      flags: word(),
      inputs: list(),
      outputs: list(),
      mutes: list(),
    });
  }
  return steps;
}

/** One voice of a signal that enters or leaves the program. */
export interface Jack {
  /** The node that is marked if NaN comes in here. */
  readonly node: string;
  /** A buffer for each channel. */
  readonly buffers: readonly number[];
  readonly voices: number;
  readonly voice: number;
}

export interface EventLog {
  readonly node: string;
  readonly name: string;
  readonly voices: number;
  readonly head: number;
  readonly records: number;
  /** Floats in a record. */
  readonly length: number;
}

/** A new value for one voice of a cell. The times count frames. */
export interface CellChange {
  readonly cell: number;
  readonly voices: number;
  readonly voice: number;
  readonly value: number;
  readonly at: number;
  readonly glide: number;
  /** The fewest frames for which the value holds, before a later change may replace it. */
  readonly hold: number;
}

/** All that takes the runner from one program to the next. The lists of numbers are flat, to be quick to send. */
export interface ProgramSpec {
  /** In bytes. */
  readonly heapEnd: number;
  /** What to fill: the first word, how many, and the float. */
  readonly fills: Float64Array;
  /** What to copy: from, to, and how many words. */
  readonly copies: Int32Array;
  /** What new cells hold: the cell, its voices, the voice and the value. */
  readonly presets: Float64Array;
  /** Changes that begin in the very frame in which the program takes over. */
  readonly changes: readonly CellChange[];
  /** The tables of addresses, and where they go. */
  readonly slots: Int32Array;
  readonly slotsAt: number;
  /** The routines that the runner does not have yet. */
  readonly routines: readonly RoutineSpec[];
  /** Only in the first program: the indexes in its module of the two helper kernels, each as [mono, polyphonic]. */
  readonly helpers?: { readonly scan: readonly number[]; readonly interpolate: readonly number[] };
  readonly steps: Int32Array;
  /** What to copy after each quantum, as `copies` has it. */
  readonly late: Int32Array;
  readonly master: Jack;
  readonly events: readonly EventLog[];
}
