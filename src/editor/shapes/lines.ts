import { between, type Point } from '../../../graph/svg/geometry.ts';
import { transformPoint } from '../../../graph/svg/matrix.ts';
import { formatPoints, parsePoints } from '../../../graph/svg/shapes/shape-box.ts';
import type { AttributeValues } from '../../../graph/svg/tree.ts';
import type { MenuItem, Shape } from '../extension.ts';
import { anchorOn, geometricShape, type Length } from './by-geometry.ts';

const endOf = (length: Length, end: 1 | 2): Point => ({ x: length(`x${end}`), y: length(`y${end}`) });

const endValues = (end: 1 | 2, { x, y }: Point): AttributeValues => ({ [`x${end}`]: x, [`y${end}`]: y });

export const lineShape: Shape = geometricShape({
  tag: 'line',
  attributes: ['x1', 'y1', 'x2', 'y2'],
  transform: (length) => (matrix) => ({
    ...endValues(1, transformPoint(matrix, endOf(length, 1))),
    ...endValues(2, transformPoint(matrix, endOf(length, 2))),
  }),
  anchors: (length, element) => [
    anchorOn(element, 'Start', endOf(length, 1), (to) => endValues(1, to)),
    anchorOn(element, 'End', endOf(length, 2), (to) => endValues(2, to)),
  ],
});

const pointsShape = (tag: string, fewest: number): Shape =>
  geometricShape({
    tag,
    attributes: ['points'],
    transform(_, element) {
      const points = parsePoints(element.attributes.points);
      return (matrix) => ({ points: formatPoints(points.map((point) => transformPoint(matrix, point))) });
    },
    anchors(_, element) {
      const points = parsePoints(element.attributes.points);
      const action = (label: string, result: readonly Point[]): MenuItem => ({
        label,
        when: () => result.length >= fewest,
        run: ({ editor }) =>
          editor.edit((transaction) => transaction.set(element, { points: formatPoints(result) })),
      });
      return points.map((point, index) => ({
        ...anchorOn(element, `Point ${index + 1}`, point, (to) => ({
          points: formatPoints(points.with(index, to)),
        })),
        actions: () => [
          action(
            'Insert point',
            points.toSpliced(index || 1, 0, between(point, points[index - 1] ?? points[1] ?? point)),
          ),
          action('Remove point', points.toSpliced(index, 1)),
        ],
      }));
    },
  });

export const polylineShape: Shape = pointsShape('polyline', 2);

export const polygonShape: Shape = pointsShape('polygon', 3);
