import { invert, isTranslation, type Matrix, multiply } from '../../../graph/svg/matrix.ts';
import type { AttributeValues, SvgElement } from '../../../graph/svg/tree.ts';
import type { Editor } from '../editor.ts';
import { scaleByTransform } from '../shapes/by-transform.ts';
import { parentMatrix } from './geometry.ts';

/** The `transform` that keeps `element` where it is, once its parent's coordinates are `destination`'s. */
export function keepingPlace(editor: Editor, element: SvgElement, destination: Matrix): AttributeValues {
  const change = multiply(invert(destination), parentMatrix(editor, element));
  return isIdentity(change) ? {} : scaleByTransform(element, editor)(change);
}

export const isIdentity = (matrix: Matrix): boolean =>
  isTranslation(matrix) && Math.hypot(matrix.e, matrix.f) < 1e-4;
