import type { ParamValues } from '../../../graph/node-spec.ts';
import type { Stereo } from '../dsp.ts';
import type { Block } from '../ir.ts';
import type { TableSource } from './tables.ts';

/** A run of records for each voice, and a float for each voice that says where the next one goes. */
interface Log {
  readonly name: string;
  readonly records: Block;
  readonly head: Block;
  /** Of a trace, its samples. Of an event, its numbers, the frame first. */
  readonly length: number;
}

/** All that running a unit's recipe gives, beside the values of its ports. */
export class Expansion {
  /** The parameters that it looked at. */
  readonly reads = new Set<string>();
  /** The ports of which it asked whether they have a cable, with the answer. */
  readonly connections = new Map<string, boolean>();
  /** Each says whether an answer that the recipe got from `decide` still holds for these parameters. */
  readonly decisions: ((params: ParamValues) => boolean)[] = [];
  /** What a reset clears. */
  readonly memory: Block[] = [];
  readonly tables: TableSource[] = [];
  readonly readings: { readonly name: string; readonly block: Block }[] = [];
  readonly traces: Log[] = [];
  readonly events: Log[] = [];
  readonly played: Stereo[] = [];
}
