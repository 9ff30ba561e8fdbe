import { hrefOf, idsInCss } from '../../../graph/svg/edits/references.ts';
import { type Point, round, tidy } from '../../../graph/svg/geometry.ts';
import { type Matrix, translation } from '../../../graph/svg/matrix.ts';
import { lengthOf, parseLength } from '../../../graph/svg/shapes/length.ts';
import { isAnimated } from '../../../graph/svg/style/animation.ts';
import { type AttributeValues, localName, type SvgElement } from '../../../graph/svg/tree.ts';
import { priorityOf, styleOf } from '../artwork/style.ts';
import type { Editor } from '../editor.ts';
import type { Anchor, Shape } from '../extension.ts';
import { isTransformedByCss, moveByTransform, scaleByTransform } from './by-transform.ts';

// Matches a length with a unit other than px. A move uses `transform` for these, so that they keep their
// units.
const HAS_UNIT = /[^-+.,\s\depx]|ex/i;

/** A geometry attribute in user units, whatever unit it is written in. */
export type Length = (name: string, fallback?: number) => number;

/** A shape whose place and size are in attributes of its own. */
interface Geometry {
  readonly tag: string;
  readonly attributes: readonly string[];
  /** Reads the element once. The result gives undefined for a matrix that the attributes cannot express. */
  transform(length: Length, element: SvgElement): (matrix: Matrix) => AttributeValues | undefined;
  anchors(length: Length, element: SvgElement): readonly Anchor[];
}

export function lengthsOf(editor: Editor, element: SvgElement): Length {
  const start = { ...element };
  const fontSize = Number.parseFloat(styleOf(editor, element, 'font-size') ?? '') || undefined;
  // Only the browser knows what a unit such as `ch` comes to, or a `calc()`.
  const measured = (name: string): number | undefined =>
    name in start.attributes ? parseLength(styleOf(editor, element, name)) : undefined;
  return (name, fallback = 0) => lengthOf(start, name, fontSize) ?? measured(name) ?? fallback;
}

/** Whether a clip, a mask, a filter or a paint is laid out in user space, and would be left behind. */
function isTiedToUserSpace(editor: Editor, element: SvgElement): boolean {
  return ['fill', 'stroke', 'clip-path', 'mask', 'filter']
    .flatMap((property) => idsInCss(styleOf(editor, element, property) ?? ''))
    .map((id) => editor.document.byId(id))
    .some((target) => {
      const isGradient = target && localName(target).endsWith('Gradient');
      return (
        !isGradient || target.attributes.gradientUnits === 'userSpaceOnUse' || hrefOf(target) !== undefined
      );
    });
}

/** Rewrites the attributes where that gives the right picture, and otherwise falls back on `transform`. */
export function geometricShape(geometry: Geometry): Shape {
  const { tag, attributes } = geometry;

  const isOverruled = (element: SvgElement, editor: Editor): boolean =>
    attributes.some((name) => priorityOf(editor, element, name));

  const isPlain = (element: SvgElement, editor: Editor): boolean =>
    !element.attributes.transform &&
    !isTransformedByCss(editor, element) &&
    !isOverruled(element, editor) &&
    !isAnimated(element, attributes) &&
    !attributes.some((name) => name !== 'd' && HAS_UNIT.test(element.attributes[name] ?? '')) &&
    !isTiedToUserSpace(editor, element);

  const rewriter = (
    element: SvgElement,
    editor: Editor,
  ): ((matrix: Matrix) => AttributeValues | undefined) | undefined => {
    if (!isPlain(element, editor)) return undefined;
    const length = lengthsOf(editor, element);
    const rewrite = geometry.transform(length, element);
    return (matrix) => {
      const values = Math.abs(matrix.b) + Math.abs(matrix.c) < 1e-9 ? rewrite(matrix) : undefined;
      return values && changedValues(values, length);
    };
  };

  return {
    matches: (element) => localName(element) === tag,
    move(element, editor) {
      const [rewrite, fallback] = [rewriter(element, editor), moveByTransform(element, editor)];
      return (offset) => rewrite?.(translation(offset.x, offset.y)) ?? fallback(offset);
    },
    scale(element, editor) {
      const [rewrite, fallback] = [rewriter(element, editor), scaleByTransform(element, editor)];
      return (matrix) => rewrite?.(matrix) ?? fallback(matrix);
    },
    anchors: (element, editor) =>
      isOverruled(element, editor) ? [] : geometry.anchors(lengthsOf(editor, element), element),
  };
}

/** Leaves out the lengths that stay the same, so that they keep their spelling. */
function changedValues(values: AttributeValues, length: Length): AttributeValues {
  return Object.fromEntries(
    Object.entries(values).flatMap(([name, value]): [string, string | number | undefined][] => {
      if (typeof value !== 'number') return [[name, value]];
      return tidy(value) === tidy(length(name)) ? [] : [[name, tidy(value)]];
    }),
  );
}

/** An anchor that sets attributes of its element. */
export function anchorOn(
  element: SvgElement,
  label: string,
  point: Point,
  valuesAt: (point: Point) => AttributeValues,
): Anchor {
  const rounded = (values: AttributeValues): AttributeValues =>
    Object.fromEntries(
      Object.entries(values).map(([name, value]) => [
        name,
        typeof value === 'number' ? round(value, 5) : value,
      ]),
    );
  return { label, point, moveTo: (to, transaction) => transaction.set(element, rounded(valuesAt(to))) };
}
