// What the main thread and the worklet say to each other. Addresses count bytes.

export const PROCESSOR_NAME = 'inkpatch';

/** A double: the frame at which the ring last started over. */
export const CLOCK_ADDRESS = 0;
/** An integer that any guard sets. */
export const ALARM_ADDRESS = 8;
export const HEAP_START = 16;

export const PROBE_FRAMES = 2048;

/** An address, a length in bytes and the float to fill it with. */
export type Fill = readonly [address: number, bytes: number, value: number];

export interface Watchdog {
  readonly node: string;
  readonly alarm: number;
  readonly voices: number;
  readonly reset: readonly Fill[];
}

export interface KernelSpec {
  readonly id: number;
  readonly module: WebAssembly.Module;
  /** The cells that it reads. */
  readonly cells: Int32Array;
  readonly watchdogs: readonly Watchdog[];
}

/** One voice of an input or output of a worklet node. */
export interface Jack {
  readonly node: string;
  /** Of the first frame of each channel. */
  readonly addresses: readonly number[];
  /** Floats from one frame to the next. */
  readonly stride: number;
}

export interface StageSpec {
  /** Of the worklet node that runs it. */
  readonly id: number;
  readonly steps: readonly { readonly kernels: readonly number[]; readonly lockstep: boolean }[];
  /** From the node's second input and second output on. The first of each keeps the stages in order. */
  readonly inputs: readonly Jack[];
  readonly outputs: readonly Jack[];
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

export interface Install {
  readonly type: 'install';
  readonly heapEnd: number;
  /** Fills in a row, and then likewise copies of from, to and bytes. A flat array is quick to receive. */
  readonly fills: Float64Array;
  readonly copies: Float64Array;
  /** They start with the program. */
  readonly changes: readonly Change[];
  /** Only those that the worklet does not have. */
  readonly kernels: readonly KernelSpec[];
  readonly stages: readonly StageSpec[];
  readonly master: Jack;
  readonly events: readonly EventLog[];
  /** Waits this many frames from the last `mark`, for cables to fade out. Without it, it does not wait. */
  readonly after: number | undefined;
}

export interface Change {
  readonly type: 'change';
  readonly cell: number;
  readonly voice: number;
  readonly value: number;
  /** All three count frames. */
  readonly at: number;
  readonly glide: number;
  readonly hold: number;
}

export type Command =
  | Install
  | Change
  | { readonly type: 'load'; readonly address: number; readonly data: Float32Array | Int32Array }
  | { readonly type: 'read'; readonly regions: readonly (readonly [address: number, floats: number])[] }
  | { readonly type: 'probe'; readonly address: number }
  | { readonly type: 'mark' | 'hurry' | 'pardon' | 'stop' };

/** A command with a ticket gets an `answer`. */
export type Letter = Command & { readonly ticket?: number };

export type Report =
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

/** An engine's first node brings `letters` and takes all later ones. Each further node runs a `stage`. */
export interface ProcessorOptions {
  readonly engine: number;
  readonly letters?: readonly Letter[];
  /** The first node runs ahead of the stages, to swap programs and time them. A render spares that call. */
  readonly leads?: boolean;
  readonly stage?: number;
}
