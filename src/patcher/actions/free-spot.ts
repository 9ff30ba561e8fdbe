import { type Box, inflate, overlaps, type Point } from '../../../graph/svg/geometry.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import type { Workbench } from '../workbench.ts';

/** The boxes of the nodes in the scope that is shown. */
export const takenBoxes = ({ scene }: Workbench, except?: SvgElement): Box[] =>
  [...scene.nodes.peek().values()].flatMap(({ element, placed }) =>
    element === except ? [] : placed.peek().box,
  );

/** The first place at or below `corner` where something of this size covers nothing. */
export function freeSpot(
  taken: readonly Box[],
  corner: Point,
  { width, height }: Pick<Box, 'width' | 'height'>,
): Point {
  let { y } = corner;
  for (const box of taken.toSorted((a, b) => a.y - b.y)) {
    if (overlaps(inflate(box, 12), { x: corner.x, y, width, height })) y = box.y + box.height + 28;
  }
  return { x: corner.x, y };
}
