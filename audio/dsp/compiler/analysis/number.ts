import { type Op, op, type Region } from '../../ir.ts';

/** A cluster's operations, each once and after its arguments. */
export interface Listing {
  /** The same for all clusters that do the same work, whatever memory they do it on. */
  readonly key: string;
  readonly ops: readonly Op[];
  /** The operations from here on serve displays alone. */
  readonly heardCount: number;
  /** In the order of first use. A region's place here is its slot. */
  readonly regions: readonly Region[];
}

/**
 * Lists what the roots need, and merges operations that do the same: dead code elimination, and
 * common subexpression elimination by value numbering.
 */
export function numberValues(heard: readonly Op[], shown: readonly Op[]): Listing {
  const ops: Op[] = [];
  const regions: Region[] = [];
  const slots = new Map<string, number>();
  const ids = new Map<string, number>();
  const writers: Op[] = [];
  let key = '';

  const slotOf = (region: Region): number => {
    let slot = slots.get(region.key);
    if (slot === undefined) {
      slot = regions.push(region) - 1;
      slots.set(region.key, slot);
      const { kind, voices, bytes, initial = 0, writer, shortest, overlaps } = region;
      key +=
        kind === 'table' || kind === 'number'
          ? `[${kind}]`
          : `[${kind} ${voices} ${bytes} ${initial} ${shortest} ${overlaps}]`;
      if (writer) writers.push(writer);
    }
    return slot;
  };

  const number = (original: Op): void => {
    const { code, args, wide, value } = original;
    const slot = original.region ? slotOf(original.region) : -1;
    let text = `${code}${wide ? '*' : ' '}${value} ${slot}`;
    for (const arg of args) text += ` ${arg.id}`;
    original.id = ids.get(text) ?? ops.length;
    if (original.id < ops.length) return;
    const copy = op(
      code,
      args.map(({ id }) => ops[id] as Op),
      { wide, value, region: regions[slot] },
    );
    copy.id = original.id;
    ops.push(copy);
    ids.set(text, copy.id);
    key += `${text};`;
  };

  /** With a stack and not by recursion, as a recipe may be one chain of thousands of operations. */
  const visit = (roots: readonly Op[]): void => {
    writers.push(...roots);
    for (const root of writers) {
      const path = [root];
      for (let next = path.at(-1); next; next = path.at(-1)) {
        const waiting = next.id < 0 ? next.args.find(({ id }) => id < 0) : undefined;
        if (waiting) path.push(waiting);
        else if ((path.pop() as Op).id < 0) number(next);
      }
    }
    writers.length = 0;
  };

  visit(heard);
  const heardCount = ops.length;
  visit(shown);
  return { key: `${key}${heardCount}`, ops, heardCount, regions };
}
