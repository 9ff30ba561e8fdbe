import { loadTypesOf } from '../../../audio/nodes/load.ts';
import { groupBy } from '../../../common/collections.ts';
import { readPatch } from '../../../graph/read-patch.ts';
import type { SvgDocument } from '../../../graph/svg/document.ts';
import type { Box } from '../../../graph/svg/geometry.ts';
import { placeNode } from '../../face/placement.ts';

const GAP = 16;

/** Moves each node down until it is clear of those above it, which keeps the layout's columns and their order. */
export async function spreadOut(document: SvgDocument): Promise<void> {
  const patch = readPatch(document, await loadTypesOf(document));
  patch.dispose();
  document.transact((transaction) => {
    for (const nodes of groupBy([...patch.nodes.values()], ({ scope }) => scope).values()) {
      const settled: Box[] = [];
      for (const { node, box } of nodes
        .map((each) => placeNode(patch, each))
        .sort((a, b) => a.box.y - b.box.y)) {
        const column = settled.filter(
          ({ x, width }) => x < box.x + box.width + GAP && box.x < x + width + GAP,
        );
        let { y } = box;
        for (const other of column.sort((a, b) => a.y - b.y))
          if (other.y < y + box.height + GAP) y = Math.max(y, other.y + other.height + GAP);
        settled.push({ ...box, y });
        if (y !== box.y) transaction.set(node.element, { transform: `translate(${box.x} ${Math.round(y)})` });
      }
    }
  });
}
