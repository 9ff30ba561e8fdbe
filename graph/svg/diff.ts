import type { Attributes, SvgElement, SvgNode, TagSource } from './tree.ts';

export interface Tag {
  readonly attributes: Attributes;
  readonly source: TagSource | undefined;
}

export interface Update {
  readonly kind: 'update';
  readonly element: SvgElement;
  readonly before: Tag;
  readonly after: Tag;
}

/** Moving a node is a `remove` and an `insert` of the same object. */
export interface Placement {
  readonly kind: 'insert' | 'remove';
  readonly parent: SvgElement;
  readonly index: number;
  readonly node: SvgNode;
}

export type Change = Update | Placement;

/** What a transaction did, in order. */
export type Diff = readonly Change[];

export function applyChange(change: Change): void {
  if (change.kind === 'update') {
    change.element.attributes = change.after.attributes;
    change.element.source = change.after.source;
  } else if (change.kind === 'insert') {
    change.parent.children.splice(change.index, 0, change.node);
    change.node.parent = change.parent;
  } else {
    change.parent.children.splice(change.index, 1);
    change.node.parent = undefined;
  }
}

export function invertDiff(diff: Diff): Diff {
  return diff.toReversed().map((change): Change => {
    if (change.kind === 'update') return { ...change, before: change.after, after: change.before };
    return { ...change, kind: change.kind === 'insert' ? 'remove' : 'insert' };
  });
}

/** The names of the attributes that an update added, changed or removed. */
export function changedAttributes({ before, after }: Update): string[] {
  return Object.keys({ ...before.attributes, ...after.attributes }).filter(
    (name) => before.attributes[name] !== after.attributes[name],
  );
}

export const changesNothing = (update: Update): boolean =>
  update.before.source === update.after.source && changedAttributes(update).length === 0;

/** The same effect with one update for each element, so that a long drag is a small undo step. */
export function compactDiff(diff: Diff): Diff {
  const updates = new Map<SvgElement, Update>();
  const placements: Placement[] = [];
  for (const change of diff) {
    if (change.kind !== 'update') placements.push(change);
    else
      updates.set(change.element, {
        ...change,
        before: updates.get(change.element)?.before ?? change.before,
      });
  }
  return [...[...updates.values()].filter((update) => !changesNothing(update)), ...placements];
}
