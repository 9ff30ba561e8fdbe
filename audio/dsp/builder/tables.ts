import { isPortParam, type ParamValues } from '../../../graph/node-spec.ts';
import type { Block } from '../ir.ts';
import { keyOf, type Unit } from '../netlist.ts';

export type Fill = (params: ParamValues) => ArrayLike<number>;

export interface TableSource {
  readonly block: Block;
  /** What it holds, given the node's current parameters. It is the same array for as long as that holds. */
  contents(params: ParamValues): Float32Array;
}

interface Filled {
  readonly unit: Unit;
  readonly reads: ReadonlySet<string>;
  readonly contents: Float32Array;
}

/** `values`, noting each name that is looked up. */
export const noting = <T extends object>(values: T, reads: Set<string>): T =>
  new Proxy(values, {
    get(target, name) {
      if (typeof name === 'string') reads.add(name);
      return Reflect.get(target, name);
    },
  });

/** With room to grow, so that most edits of a pattern need no new program. */
const capacityFor = (length: number): number => 2 ** Math.ceil(Math.log2(length + 2));

/** Remembers tables from one compile to the next, as a wavetable is slow to fill and a sample slow to send. */
export class Tables {
  readonly #sampleKeys = new WeakMap<Float32Array, string>();
  readonly #filled = new Map<string, Filled>();
  #sampleCount = 0;

  /** Nodes that give the same array share one block. */
  ofSamples(samples: Float32Array): TableSource {
    const key = this.#sampleKeys.get(samples) ?? keyOf('', 'samples', this.#sampleCount++);
    this.#sampleKeys.set(samples, key);
    return { block: { key, bytes: 4 * (samples.length + 2), voices: 1 }, contents: () => samples };
  }

  ofParams(unit: Unit, index: number, fill: Fill): TableSource {
    const key = keyOf(unit.id, 'table', index);
    const contents = (params: ParamValues): Float32Array => {
      const known = this.#filled.get(key);
      if (known && stillHolds(known, { ...unit, params })) return known.contents;
      const reads = new Set<string>();
      const filled = Float32Array.from(fill(noting(params, reads)));
      this.#filled.set(key, { unit: { ...unit, params }, reads, contents: filled });
      return filled;
    };
    const bytes = 4 * capacityFor(contents(unit.params).length);
    return { block: { key: keyOf(key, bytes), bytes, voices: 1 }, contents };
  }

  /** Forgets the tables of all other nodes. */
  retain(units: ReadonlyMap<string, Unit>): void {
    for (const [key, { unit }] of this.#filled) if (!units.has(unit.id)) this.#filled.delete(key);
  }
}

/** A fill may also have closed over any plain parameter, the file or the voice count. */
function stillHolds({ unit, reads }: Filled, now: Unit): boolean {
  const matters = (name: string): boolean => reads.has(name) || !isPortParam(now.type.params[name]);
  return (
    unit.type === now.type &&
    unit.audio === now.audio &&
    unit.voices === now.voices &&
    Object.keys(now.params).every((name) => unit.params[name] === now.params[name] || !matters(name))
  );
}
