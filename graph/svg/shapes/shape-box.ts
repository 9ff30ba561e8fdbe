import { type Box, boxAround, type Point, tidy, unionOf } from '../geometry.ts';
import { parseTransform, transformBox } from '../matrix.ts';
import { parseNumbers } from '../text/numbers.ts';
import { childElements, localName, type SvgElement, textContent } from '../tree.ts';
import { lengthOf } from './length.ts';
import { pathBox } from './path-data.ts';

/** Whether the element does nothing but hold others, which are drawn where they stand. */
export const isGroup = (element: SvgElement): boolean => ['g', 'a'].includes(localName(element));

/** Reads the `points` of a polyline or a polygon. */
export function parsePoints(text?: string): Point[] {
  const numbers = parseNumbers(text);
  return numbers.flatMap((y, index) => (index % 2 ? [{ x: numbers[index - 1] ?? 0, y }] : []));
}

export const formatPoints = (points: readonly Point[]): string =>
  points.map(({ x, y }) => `${tidy(x)},${tidy(y)}`).join(' ');

/** An element's box in its own coordinates, from its attributes alone. That of text is an estimate. */
export function shapeBox(element: SvgElement): Box | undefined {
  const length = (name: string, fallback = 0): number => lengthOf(element, name) ?? fallback;
  const around = (rx: number, ry: number): Box => ({
    x: length('cx') - rx,
    y: length('cy') - ry,
    width: 2 * rx,
    height: 2 * ry,
  });
  if (isGroup(element)) {
    return unionOf(
      childElements(element).map((child) => {
        const box = shapeBox(child);
        return box && transformBox(parseTransform(child.attributes.transform), box);
      }),
    );
  }
  switch (localName(element)) {
    case 'rect':
    case 'image':
      return { x: length('x'), y: length('y'), width: length('width'), height: length('height') };
    case 'circle':
      return around(length('r'), length('r'));
    case 'ellipse':
      return around(length('rx', length('ry')), length('ry', length('rx')));
    case 'line':
      return boxAround([1, 2].map((end) => ({ x: length(`x${end}`), y: length(`y${end}`) })));
    case 'polyline':
    case 'polygon':
      return boxAround(parsePoints(element.attributes.points));
    case 'path':
      return pathBox(element.attributes.d);
    case 'text': {
      const size = length('font-size', 16);
      const width = 0.6 * size * textContent(element).trim().length;
      const anchor = Math.max(0, ['start', 'middle', 'end'].indexOf(element.attributes['text-anchor'] ?? ''));
      return { x: length('x') - (anchor * width) / 2, y: length('y') - size, width, height: 1.25 * size };
    }
    default:
      return undefined;
  }
}
