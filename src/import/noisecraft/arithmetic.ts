// NoiseCraft needs a node for every sum and every gain, where our cables do both. Patches shrink to half or less.
import { append, groupBy } from '../../../common/collections.ts';
import { stronglyConnected } from '../../../graph/loops.ts';
import { type Feed, isConstant } from './feed.ts';
import { keyOfSource, LARGEST_NUMBER, type ProjectNode } from './project.ts';

/** A longer chain of sums keeps one of its nodes for so many cables, which keeps them near where they were. */
const MOST_CABLES = 16;

export interface Candidate {
  readonly node: ProjectNode;
  /** Whether it is tidier to have cables that carry `feed` than to have the node. */
  yieldsTo(feed: Feed): boolean;
}

/** The nodes that could give way to cables, each after its sources: those with no name, outside any loop. */
export function candidatesIn(nodes: readonly ProjectNode[]): Candidate[] {
  const readers = new Map<string, ProjectNode[]>();
  for (const node of nodes)
    for (const source of node.ins.flatMap((origin) => keyOfSource(origin) ?? []))
      append(readers, source, node);
  const ranks = stronglyConnected(
    [...readers].flatMap(([source, all]) => all.map(({ key }) => ({ from: key, to: source }))),
  );
  const read = nodes.filter(({ key }) => readers.has(key));
  return [...groupBy(read, ({ key }) => ranks.get(key) ?? 0)]
    .sort(([a], [b]) => a - b)
    .flatMap(([, [node, ...restOfLoop]]) => {
      const own = (node && readers.get(node.key)) ?? [];
      if (!node || restOfLoop.length > 0 || own.includes(node) || node.name !== node.type) return [];
      const isPartOfSum = own.length === 1 && own[0]?.type === 'Add';
      const yieldsTo = (feed: Feed): boolean => {
        const { cables, offset } = feed;
        const numbers = [offset, ...cables.map(({ amount }) => amount)];
        if (!numbers.every((number) => Math.abs(number) < LARGEST_NUMBER)) return false;
        if (isPartOfSum) return cables.length < MOST_CABLES;
        return isConstant(feed) || (cables.length === 1 && offset === 0);
      };
      return { node, yieldsTo };
    });
}
