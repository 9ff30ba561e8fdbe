import type { ParamValues } from '../../../graph/node-spec.ts';
import type { Stereo, Timing } from '../dsp.ts';
import type { Region } from '../ir.ts';
import type { TableSource } from './tables.ts';

/** A run of records for each voice, and a float for each voice that says where the next one goes. */
interface Log {
  readonly name: string;
  readonly records: Region;
  readonly head: Region;
  /**
   * For a trace, how many samples it has. For an event, how many numbers are in a record, of which the frame
   * is the first.
   */
  readonly length: number;
}

/** All that running a node's recipe gives, beside the values of its ports. */
export class Expansion {
  /** The parameters that it looked at. */
  readonly reads = new Set<string>();
  /** The ports of which it asked whether they have a cable, with the answer. */
  readonly connections = new Map<string, boolean>();
  /** Each says whether an answer that the recipe got from `decide` still holds for these parameters. */
  readonly decisions: ((params: ParamValues) => boolean)[] = [];
  readonly tables: TableSource[] = [];
  readonly readings: { readonly name: string; readonly region: Region }[] = [];
  readonly traces: Log[] = [];
  readonly events: Log[] = [];
  readonly played: Stereo[] = [];
  /** By output. */
  readonly timings = new Map<string, Timing>();
}
