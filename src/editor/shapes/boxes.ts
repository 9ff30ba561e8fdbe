import { type Box, boxAround, cornersOf } from '../../../graph/svg/geometry.ts';
import { transformBox } from '../../../graph/svg/matrix.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import type { Anchor, Shape } from '../extension.ts';
import { anchorOn, geometricShape, type Length } from './by-geometry.ts';

const BOX_ATTRIBUTES = ['x', 'y', 'width', 'height'];
const CORNERS = ['Top left', 'Top right', 'Bottom right', 'Bottom left'];

const boxFrom = (length: Length): Box => ({
  x: length('x'),
  y: length('y'),
  width: length('width'),
  height: length('height'),
});

function cornerAnchors(length: Length, element: SvgElement): Anchor[] {
  const box = boxFrom(length);
  if (box.width <= 0 || box.height <= 0) return [];
  return cornersOf(box).map((corner, index, corners) => {
    const opposite = corners[(index + 2) % 4] ?? corner;
    return anchorOn(element, `${CORNERS[index]} corner`, corner, (to) => ({ ...boxAround([opposite, to]) }));
  });
}

export const rectShape: Shape = geometricShape({
  tag: 'rect',
  attributes: BOX_ATTRIBUTES,
  transform: (length) => (matrix) => ({ ...transformBox(matrix, boxFrom(length)) }),
  anchors: cornerAnchors,
});

export const imageShape: Shape = geometricShape({
  tag: 'image',
  attributes: BOX_ATTRIBUTES,
  // A picture keeps its proportions in its box, and one with no size takes its own.
  transform: (length) => (matrix) => {
    const sized = length('width') > 0 && length('height') > 0;
    const keepsForm = Math.abs(matrix.a - matrix.d) < 1e-9 && matrix.a > 0;
    return sized && keepsForm ? { ...transformBox(matrix, boxFrom(length)) } : undefined;
  },
  anchors: cornerAnchors,
});
