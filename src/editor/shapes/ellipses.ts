import { distance, type Point } from '../../../graph/svg/geometry.ts';
import { type Matrix, transformPoint } from '../../../graph/svg/matrix.ts';
import type { AttributeValues } from '../../../graph/svg/tree.ts';
import type { Shape } from '../extension.ts';
import { anchorOn, geometricShape, type Length } from './by-geometry.ts';

const centerFrom = (length: Length): Point => ({ x: length('cx'), y: length('cy') });

function centerValues(length: Length, matrix: Matrix): AttributeValues {
  const { x, y } = transformPoint(matrix, centerFrom(length));
  return { cx: x, cy: y };
}

export const circleShape: Shape = geometricShape({
  tag: 'circle',
  attributes: ['cx', 'cy', 'r'],
  transform: (length) => (matrix) =>
    Math.abs(Math.abs(matrix.a) - Math.abs(matrix.d)) < 1e-9
      ? { ...centerValues(length, matrix), r: length('r') * Math.abs(matrix.a) }
      : undefined,
  anchors(length, element) {
    const center = centerFrom(length);
    const rim = { x: center.x + length('r'), y: center.y };
    return [anchorOn(element, 'Radius', rim, (to) => ({ r: distance(center, to) }))];
  },
});

/** A radius that is left out is the same as the other. */
const radiiFrom = (length: Length): Point => ({
  x: length('rx', length('ry')),
  y: length('ry', length('rx')),
});

export const ellipseShape: Shape = geometricShape({
  tag: 'ellipse',
  attributes: ['cx', 'cy', 'rx', 'ry'],
  transform: (length) => (matrix) => {
    const { x, y } = radiiFrom(length);
    return { ...centerValues(length, matrix), rx: x * Math.abs(matrix.a), ry: y * Math.abs(matrix.d) };
  },
  anchors(length, element) {
    const [{ x, y }, { x: rx, y: ry }] = [centerFrom(length), radiiFrom(length)];
    return [
      anchorOn(element, 'Horizontal radius', { x: x + rx, y }, (to) => ({ rx: Math.abs(to.x - x), ry })),
      anchorOn(element, 'Vertical radius', { x, y: y + ry }, (to) => ({ rx, ry: Math.abs(to.y - y) })),
    ];
  },
});
