import { hrefOf, idsInCss } from '../../../graph/svg/edits/references.ts';
import { defsOf } from '../../../graph/svg/edits/transplant.ts';
import { type Box, between, centerOf, type Point, round } from '../../../graph/svg/geometry.ts';
import { IDENTITY, invert, multiply, parseTransform, transformPoint } from '../../../graph/svg/matrix.ts';
import { lengthOf, parseLength } from '../../../graph/svg/shapes/length.ts';
import { isGroup } from '../../../graph/svg/shapes/shape-box.ts';
import type { Transaction } from '../../../graph/svg/transaction.ts';
import {
  type AttributeValues,
  childElements,
  createElement,
  localName,
  type SvgElement,
} from '../../../graph/svg/tree.ts';
import type { Editor } from '../editor.ts';
import type { Anchor } from '../extension.ts';
import { boundsOfAll, localBox } from './geometry.ts';
import { styleOf } from './style.ts';

/** The linear gradient that paints the element's `fill` or `stroke`. */
export function gradientOf(editor: Editor, element: SvgElement, property: string): SvgElement | undefined {
  const [id] = idsInCss(styleOf(editor, element, property) ?? '');
  const target = id === undefined ? undefined : editor.document.byId(id);
  return target && localName(target) === 'linearGradient' ? target : undefined;
}

/** The gradient and the templates that it takes attributes and stops from, nearest first. */
function templatesOf(editor: Editor, gradient: SvgElement): SvgElement[] {
  const chain = new Set([gradient]);
  for (const link of chain) {
    const template = editor.document.byId(hrefOf(link)?.slice(1) ?? '');
    if (template) chain.add(template);
  }
  return [...chain];
}

export function stopsOf(editor: Editor, gradient: SvgElement): SvgElement[] {
  const lists = templatesOf(editor, gradient).map((link) =>
    childElements(link).filter((child) => localName(child) === 'stop'),
  );
  return lists.find((stops) => stops.length > 0) ?? [];
}

const within = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

export const offsetOf = (stop: SvgElement): number =>
  within(parseLength(stop.attributes.offset, 1) ?? 0, 0, 1);

/** Stops keep their order, so one goes no further than its neighbours. */
export function moveStop(
  transaction: Transaction,
  stops: readonly SvgElement[],
  index: number,
  offset: number,
): void {
  const [previous, stop, next] = [stops[index - 1], stops[index], stops[index + 1]];
  if (stop)
    transaction.set(stop, {
      offset: round(within(offset, previous ? offsetOf(previous) : 0, next ? offsetOf(next) : 1)),
    });
}

/**
 * Ends in `objectBoundingBox` units follow a shape as it moves. But they paint nothing on a horizontal or
 * vertical line, and start again in each member of a group, so those get user-space units.
 */
function endsAcross(editor: Editor, elements: readonly SvgElement[]): AttributeValues {
  const isFlat = (box: Box | undefined): boolean => box?.width === 0 || box?.height === 0;
  const takesFractions = elements.every((element) => !isGroup(element) && !isFlat(localBox(editor, element)));
  const [first, second] = elements;
  const box = first && !second ? localBox(editor, first) : boundsOfAll(editor, elements);
  if (takesFractions || !box) return { x1: 0, y1: 0.5, x2: 1, y2: 0.5 };
  const middle = centerOf(box).y;
  const [y1, y2] = box.width === 0 ? [box.y, box.y + box.height] : [middle, middle];
  return {
    gradientUnits: 'userSpaceOnUse',
    x1: round(box.x),
    y1: round(y1),
    x2: round(box.x + box.width),
    y2: round(y2),
  };
}

/** Makes a gradient from left to right across `elements`. */
export function addGradient(
  editor: Editor,
  transaction: Transaction,
  elements: readonly SvgElement[],
  colors: readonly string[],
): SvgElement {
  const ends = endsAcross(editor, elements);
  const stops = colors.map((color, index) =>
    createElement('stop', { offset: index / (colors.length - 1), 'stop-color': color }),
  );
  const gradient = createElement(
    'linearGradient',
    { id: editor.document.idMaker()('gradient'), ...ends },
    stops,
  );
  transaction.insert(defsOf(editor.document, transaction), gradient);
  return gradient;
}

export function gradientAnchors(editor: Editor, element: SvgElement, gradient: SvgElement): Anchor[] {
  const box = localBox(editor, element);
  if (!box) return [];
  const attributes = Object.assign(
    { x2: '100%' },
    ...templatesOf(editor, gradient)
      .map((link) => link.attributes)
      .reverse(),
  );
  const inUserSpace = attributes.gradientUnits === 'userSpaceOnUse';
  const units = inUserSpace ? IDENTITY : { a: box.width, b: 0, c: 0, d: box.height, e: box.x, f: box.y };
  const toElement = multiply(units, parseTransform(attributes.gradientTransform));
  const coordinate = (name: string): number =>
    (inUserSpace ? lengthOf({ ...element, attributes }, name) : parseLength(attributes[name], 1)) ?? 0;
  const start = { x: coordinate('x1'), y: coordinate('y1') };
  const end = { x: coordinate('x2'), y: coordinate('y2') };
  const inGradient = (point: Point): Point => transformPoint(invert(toElement), point);

  const endAnchor = (label: string, which: 1 | 2, point: Point): Anchor => ({
    label,
    point: transformPoint(toElement, point),
    stem: transformPoint(toElement, between(start, end)),
    moveTo(to, transaction) {
      const { x, y } = inGradient(to);
      transaction.set(gradient, { [`x${which}`]: round(x, 4), [`y${which}`]: round(y, 4) });
    },
  });
  const stops = stopsOf(editor, gradient);
  const stopAnchors = stops.map(
    (stop, index): Anchor => ({
      label: `Stop ${index + 1}`,
      point: transformPoint(toElement, between(start, end, offsetOf(stop))),
      moveTo(to, transaction) {
        const [{ x, y }, dx, dy] = [inGradient(to), end.x - start.x, end.y - start.y];
        moveStop(
          transaction,
          stops,
          index,
          ((x - start.x) * dx + (y - start.y) * dy) / (dx * dx + dy * dy || 1),
        );
      },
    }),
  );
  return [...stopAnchors, endAnchor('Gradient start', 1, start), endAnchor('Gradient end', 2, end)];
}
