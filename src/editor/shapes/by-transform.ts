import { type Point, tidy } from '../../../graph/svg/geometry.ts';
import {
  formatTransform,
  invert,
  isTranslation,
  type Matrix,
  multiply,
  parseTransform,
  translateTransform,
  translation,
} from '../../../graph/svg/matrix.ts';
import type { AttributeValues, SvgElement } from '../../../graph/svg/tree.ts';
import { parentMatrix, surfaceOf } from '../artwork/geometry.ts';
import { priorityOf, styleOf, styleValues } from '../artwork/style.ts';
import type { Editor } from '../editor.ts';

/** These properties apply ahead of `transform`. */
const TRANSFORM_PARTS = ['translate', 'rotate', 'scale'];

export const isTransformedByCss = (editor: Editor, element: SvgElement): boolean =>
  ['transform', ...TRANSFORM_PARTS].some((property) => priorityOf(editor, element, property));

/** A shape's `scale` that suits any element: it puts the matrix ahead of the element's own transform. */
export function scaleByTransform(element: SvgElement, editor: Editor): (matrix: Matrix) => AttributeValues {
  const parts = TRANSFORM_PARTS.filter((property) => priorityOf(editor, element, property));
  const inCss = isTransformedByCss(editor, element);
  const hasOrigin = /[1-9]/.test(styleOf(editor, element, 'transform-origin') ?? '');
  const hasBox = (styleOf(editor, element, 'transform-box') ?? 'view-box') !== 'view-box';
  if (!(inCss || hasOrigin || hasBox) || !surfaceOf(editor)) {
    const { transform } = element.attributes;
    return (matrix) => ({
      transform: isTranslation(matrix)
        ? translateTransform(transform, { x: matrix.e, y: matrix.f })
        : formatTransform(multiply(matrix, parseTransform(transform))),
    });
  }
  // The measured matrix has the origin and the parts in it already, so they are reset.
  const own = multiply(invert(parentMatrix(editor, element)), editor.matrixOf(element));
  return (matrix) => {
    const { a, b, c, d, e, f } = multiply(matrix, own);
    return styleValues(editor, element, {
      transform: `matrix(${[a, b, c, d, e, f].map(tidy).join(', ')})`,
      ...Object.fromEntries(parts.map((property) => [property, 'none'])),
      ...(hasOrigin && { 'transform-origin': '0 0' }),
      ...(hasBox && { 'transform-box': 'view-box' }),
    });
  };
}

/** A shape's `move` that suits any element: it changes the translation at the head of `transform`. */
export function moveByTransform(element: SvgElement, editor: Editor): (offset: Point) => AttributeValues {
  if (isTransformedByCss(editor, element) && surfaceOf(editor)) {
    const scale = scaleByTransform(element, editor);
    return ({ x, y }) => scale(translation(x, y));
  }
  const { transform } = element.attributes;
  return (offset) => ({ transform: translateTransform(transform, offset) });
}
