// What the main thread and the machine say to each other. Memory is named by the index of its first word.
import type { CellChange, Jack, ProgramSpec } from '../runner/program-spec.ts';

export const PROCESSOR_NAME = 'inkpatch';

export const PROBE_FRAMES = 2048;

export interface StageSpec {
  /** Of the worklet node that runs it. */
  readonly id: number;
  /** From the node's second input and second output on. The first of each keeps the stages in order. */
  readonly inputs: readonly Jack[];
  readonly outputs: readonly Jack[];
}

/** Makes a program the one that plays. */
export interface Swap {
  readonly type: 'swap';
  readonly program: ProgramSpec;
  /** The kernels of its new routines, if it has any. */
  readonly module: WebAssembly.Module | undefined;
  readonly stages: readonly StageSpec[];
  /** The ids of each cluster's nodes, to name them in a fault. */
  readonly clusters: readonly (readonly string[])[];
  /** The frames to wait from the last `mark`, while cables fade out. Left out, the swap happens at once. */
  readonly after: number | undefined;
  /** Of the first program: the frames of silence before it starts. */
  readonly warmUp?: number;
}

type Order =
  | Swap
  | ({ readonly type: 'change' } & CellChange)
  /** Copies data into memory. `wakes` says that it is a table in use, so that resting steps have to run again. */
  | {
      readonly type: 'load';
      readonly word: number;
      readonly data: Float32Array | Int32Array;
      readonly wakes?: boolean;
    }
  | { readonly type: 'read'; readonly runs: readonly (readonly [word: number, count: number])[] }
  | { readonly type: 'probe'; readonly buffer: number; readonly voices: number }
  | { readonly type: 'gauge'; readonly signals: Int32Array }
  | { readonly type: 'mark' | 'swap-now' | 'clear-faults' | 'stop' };

/** A command that has a ticket gets an `answer` with the same ticket. */
export type MachineCommand = Order & { readonly ticket?: number };

export type MachineReport =
  | {
      readonly type: 'answer';
      readonly ticket: number;
      readonly data: Float32Array[];
      readonly error?: string;
    }
  | { readonly type: 'failure'; readonly text: string }
  | { readonly type: 'fault'; readonly node: string }
  | { readonly type: 'health'; readonly load: number; readonly dropouts: number }
  | {
      readonly type: 'event';
      readonly node: string;
      readonly name: string;
      readonly voice: number;
      readonly frame: number;
      readonly values: number[];
    };

/** An engine's first node brings `commands` and takes all later ones. Each further node runs a `stage`. */
export interface ProcessorOptions {
  readonly engine: number;
  readonly commands?: readonly MachineCommand[];
  /**
   * Whether this node calls `Machine.lead` in each quantum, to swap programs and measure the load. A render
   * needs neither.
   */
  readonly leads?: boolean;
  readonly stage?: number;
}
