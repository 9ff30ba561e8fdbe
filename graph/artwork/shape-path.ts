// Any shape as path data, from its attributes alone, so that it needs no DOM.
import { isPatchElement } from '../format.ts';
import type { SvgDocument } from '../svg/document.ts';
import { hrefOf } from '../svg/edits/references.ts';
import type { Box } from '../svg/geometry.ts';
import {
  invert,
  type Matrix,
  multiply,
  parseTransform,
  transformWithin,
  translation,
} from '../svg/matrix.ts';
import { lengthOf } from '../svg/shapes/length.ts';
import { formatPath, parsePath, pathBox, type Segment, transformPath } from '../svg/shapes/path-data.ts';
import { formatPoints, isGroup, parsePoints, shapeBox } from '../svg/shapes/shape-box.ts';
import { childElements, localName, type SvgElement } from '../svg/tree.ts';

/** Elements and segments together. A few `<use>` elements could otherwise stand for billions. */
const MAX_PARTS = 20_000;
const MAX_DEPTH = 100;

function rectanglePath({ x, y, width, height }: Box, rx: number, ry: number): string {
  const [right, bottom] = [x + width, y + height];
  if (rx <= 0 || ry <= 0) return `M${x} ${y}H${right}V${bottom}H${x}Z`;
  const corner = `A${rx} ${ry} 0 0 1`;
  return `M${x + rx} ${y}H${right - rx}${corner} ${right} ${y + ry}V${bottom - ry}${corner} ${right - rx} ${bottom}
    H${x + rx}${corner} ${x} ${bottom - ry}V${y + ry}${corner} ${x + rx} ${y}Z`;
}

/** In quarters: the centre of a half ellipse is so ill-conditioned that rounding its ends would move it. */
function ellipsePath({ x, y, width, height }: Box): string {
  const [rx, ry] = [width / 2, height / 2];
  const quarter = `A${rx} ${ry} 0 0 1`;
  return `M${x + width} ${y + ry}${quarter} ${x + rx} ${y + height}${quarter} ${x} ${y + ry}
    ${quarter} ${x + rx} ${y}${quarter} ${x + width} ${y + ry}Z`;
}

/** Each starts where SVG starts its stroke, and runs the same way. Text and pictures give their box. */
function ownPath(element: SvgElement): string {
  const tag = localName(element);
  const length = (name: string): number | undefined => lengthOf(element, name);
  if (tag === 'path') return element.attributes.d ?? '';
  if (tag === 'line') return `M${['x1', 'y1', 'x2', 'y2'].map((name) => length(name) ?? 0).join(' ')}`;
  if (tag === 'polyline' || tag === 'polygon')
    return `M${formatPoints(parsePoints(element.attributes.points))}${tag === 'polygon' ? 'Z' : ''}`;
  const box = shapeBox(element);
  if (!box) return '';
  if (tag === 'circle' || tag === 'ellipse') return ellipsePath(box);
  const [rx, ry] = [length('rx') ?? length('ry') ?? 0, length('ry') ?? length('rx') ?? 0];
  return rectanglePath(box, Math.min(rx, box.width / 2), Math.min(ry, box.height / 2));
}

/**
 * The outline of a shape, or of all in a group, in the root's coordinates unless `outer` leads from its parent's to others.
 * @throws {RangeError} if it has too many parts.
 */
export function shapePath(
  svg: SvgDocument,
  shape: SvgElement,
  outer = transformWithin(shape.parent, svg.root),
): string {
  const paths: Segment[][] = [];
  let parts = 0;

  const add = (element: SvgElement, parent: Matrix, depth: number): void => {
    if (isPatchElement(element)) return;
    const matrix = multiply(parent, parseTransform(element.attributes.transform));
    const tag = localName(element);
    const holdsOthers = isGroup(element) || tag === 'svg' || tag === 'symbol';
    const segments = holdsOthers ? [] : (parsePath(ownPath(element)) ?? []);
    parts += 1 + segments.length;
    if (parts > MAX_PARTS) throw new RangeError('has over 20,000 points');
    if (depth > MAX_DEPTH) throw new RangeError(`is nested over ${MAX_DEPTH} deep`);
    paths.push(transformPath(segments, matrix));

    const used = tag === 'use' ? svg.byId(hrefOf(element)?.trim().slice(1) ?? '') : undefined;
    const place = multiply(matrix, translation(lengthOf(element, 'x') ?? 0, lengthOf(element, 'y') ?? 0));
    if (used) add(used, place, depth + 1);
    for (const child of holdsOthers ? childElements(element) : []) {
      if (localName(child) !== 'symbol') add(child, matrix, depth + 1);
    }
  };

  add(shape, outer, 0);
  return formatPath(paths.flat().map((segment) => ({ ...segment, relative: false })));
}

/** A shape's box in its own coordinates. Unlike `shapeBox`, it follows `<use>`. */
export function ownBox(svg: SvgDocument, shape: SvgElement): Box | undefined {
  try {
    return pathBox(shapePath(svg, shape, invert(parseTransform(shape.attributes.transform))));
  } catch (error) {
    if (error instanceof RangeError) return shapeBox(shape);
    throw error;
  }
}
