import { isPortParam, type ParamValues } from '../../../graph/node-spec.ts';
import type { Region } from '../ir.ts';
import { keyOf, type NetlistNode } from '../netlist.ts';

export type TableFill = (params: ParamValues) => ArrayLike<number>;

export interface TableSource {
  readonly region: Region;
  /** The table's contents for these parameters. It gives the same array again while they would be the same. */
  contents(params: ParamValues): Float32Array;
}

interface Filled {
  readonly node: NetlistNode;
  readonly reads: ReadonlySet<string>;
  readonly contents: Float32Array;
}

/** Wraps `values` in a proxy that notes each name that is looked up. */
export const noting = <T extends object>(values: T, reads: Set<string>): T =>
  new Proxy(values, {
    get(target, name) {
      if (typeof name === 'string') reads.add(name);
      return Reflect.get(target, name);
    },
  });

/** Whether a table has room for these entries, beside its length. */
export const fits = (contents: Float32Array, { bytes }: Region): boolean => contents.byteLength + 8 <= bytes;

/** With room to grow, so that most edits of a pattern need no new program. */
const capacityFor = (length: number): number => 2 ** Math.ceil(Math.log2(length + 2));

/** Remembers tables from one compile to the next, as a wavetable is slow to fill and a sample slow to send. */
export class Tables {
  readonly #sampleKeys = new WeakMap<Float32Array, string>();
  readonly #filled = new Map<string, Filled>();
  #sampleCount = 0;

  /** Nodes that give the same array share one region. */
  ofSamples(samples: Float32Array): TableSource {
    const key = this.#sampleKeys.get(samples) ?? keyOf('', 'samples', this.#sampleCount++);
    this.#sampleKeys.set(samples, key);
    return {
      region: { key, kind: 'table', bytes: 4 * (samples.length + 2), voices: 1 },
      contents: () => samples,
    };
  }

  ofParams(node: NetlistNode, index: number, fill: TableFill): TableSource {
    const key = keyOf(node.id, 'table', index);
    const contents = (params: ParamValues): Float32Array => {
      const known = this.#filled.get(key);
      if (known && stillHolds(known, { ...node, params })) return known.contents;
      const reads = new Set<string>();
      const filled = Float32Array.from(fill(noting(params, reads)));
      this.#filled.set(key, { node: { ...node, params }, reads, contents: filled });
      return filled;
    };
    const bytes = 4 * capacityFor(contents(node.params).length);
    return { region: { key: keyOf(key, bytes), kind: 'table', bytes, voices: 1 }, contents };
  }

  /** Forgets the tables of all other nodes. */
  retain(nodes: ReadonlyMap<string, NetlistNode>): void {
    for (const [key, { node }] of this.#filled) if (!nodes.has(node.id)) this.#filled.delete(key);
  }
}

/** A fill may also have closed over any plain parameter, the file or the voice count. */
function stillHolds({ node, reads }: Filled, now: NetlistNode): boolean {
  const matters = (name: string): boolean => reads.has(name) || !isPortParam(now.type.params[name]);
  return (
    node.type === now.type &&
    node.audio === now.audio &&
    node.voices === now.voices &&
    Object.keys(now.params).every((name) => node.params[name] === now.params[name] || !matters(name))
  );
}
