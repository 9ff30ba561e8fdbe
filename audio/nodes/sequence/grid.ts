import type { Box } from '../../../graph/svg/geometry.ts';

/** One of `count` equal columns of a box, less a `gap` between each two. */
export function columnOf(box: Box, index: number, count: number, gap = 0): Box {
  const pitch = (box.width + gap) / count;
  return { ...box, x: box.x + index * pitch, width: pitch - gap };
}

export const columnsOf = (box: Box, count: number, gap = 0): Box[] =>
  Array.from({ length: count }, (_, index) => columnOf(box, index, count, gap));
