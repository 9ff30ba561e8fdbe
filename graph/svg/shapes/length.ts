import type { Box } from '../geometry.ts';
import { ownValue } from '../style/presentation.ts';
import { parseNumbers } from '../text/numbers.ts';
import { closest, localName, type SvgElement } from '../tree.ts';

const PIXELS_PER_UNIT = new Map([
  ['', 1],
  ['px', 1],
  ['in', 96],
  ['cm', 96 / 2.54],
  ['mm', 96 / 25.4],
  ['q', 96 / 101.6],
  ['pt', 96 / 72],
  ['pc', 16],
]);

export const DEFAULT_FONT_SIZE = 16;

/** What percentages refer to in a document that gives itself no size. */
export const DEFAULT_VIEWPORT: Box = { x: 0, y: 0, width: 800, height: 600 };

/** In user units. A percentage needs the `whole` that it is a part of. */
export function parseLength(text = '', whole = NaN, fontSize = DEFAULT_FONT_SIZE): number | undefined {
  const [, number, unit = ''] =
    /^([-+]?(?:\d*\.)?\d+(?:e[-+]?\d+)?)([a-z]*|%)$/.exec(text.trim().toLowerCase()) ?? [];
  const relative = unit === '%' ? whole / 100 : unit === 'em' ? fontSize : unit === 'ex' ? fontSize / 2 : NaN;
  const length = Number(number) * (PIXELS_PER_UNIT.get(unit) ?? relative);
  return Number.isFinite(length) ? length : undefined;
}

function viewBoxOf(svg: SvgElement): Box | undefined {
  const [x = 0, y = 0, width = 0, height = 0] = parseNumbers(svg.attributes.viewBox);
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

function sizeOf(svg: SvgElement): (number | undefined)[] {
  const fontSize = parseLength(ownValue(svg, 'font-size'), DEFAULT_FONT_SIZE);
  return [svg.attributes.width, svg.attributes.height].map((side) => parseLength(side, NaN, fontSize));
}

/** The pixels that a file takes up when nothing else sets its size. */
export function naturalSize(svg: SvgElement): Pick<Box, 'width' | 'height'> {
  const [width = 0, height = 0] = sizeOf(svg);
  return width > 0 && height > 0 ? { width, height } : (viewBoxOf(svg) ?? DEFAULT_VIEWPORT);
}

/** The part of its user space that an `<svg>` element shows, if it says. */
export function viewportOf(svg: SvgElement): Box | undefined {
  const [width, height] = sizeOf(svg);
  const sized = width && height && width > 0 && height > 0;
  return viewBoxOf(svg) ?? (sized ? { x: 0, y: 0, width, height } : undefined);
}

/** How much taller than wide a user unit is drawn. It is 1 unless `preserveAspectRatio` is `none`. */
export function stretchOf(svg: SvgElement): number {
  const { width, height, preserveAspectRatio } = svg.attributes;
  const viewBox = preserveAspectRatio?.trim().startsWith('none') ? viewBoxOf(svg) : undefined;
  if (!viewBox) return 1;
  const stretch = ((parseLength(height) ?? 0) / viewBox.height) * (viewBox.width / (parseLength(width) ?? 0));
  return stretch > 0 && Number.isFinite(stretch) ? stretch : 1;
}

/** A geometry attribute such as `cx` or `height`, in user units. */
export function lengthOf(element: SvgElement, name: string, fontSize?: number): number | undefined {
  const svg = closest(element.parent, (ancestor) => localName(ancestor) === 'svg' && !!viewportOf(ancestor));
  const { width, height } = (svg && viewportOf(svg)) ?? DEFAULT_VIEWPORT;
  const diagonal = Math.hypot(width, height) / Math.SQRT2;
  const whole = /x|width/.test(name) ? width : /y|height/.test(name) ? height : diagonal;
  return parseLength(element.attributes[name], whole, fontSize);
}
