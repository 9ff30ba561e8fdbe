import { tidy } from '../../../graph/svg/geometry.ts';
import { isTranslation } from '../../../graph/svg/matrix.ts';
import { isGroup } from '../../../graph/svg/shapes/shape-box.ts';
import {
  childElements,
  localName,
  namespaceOf,
  SVG_NAMESPACE,
  type SvgElement,
} from '../../../graph/svg/tree.ts';
import type { Shape } from '../extension.ts';
import { anchorOn, geometricShape, lengthsOf } from './by-geometry.ts';
import { moveByTransform, scaleByTransform } from './by-transform.ts';

/**
 * Whether `x` and `y` alone place the text. Spans, text paths and lists of positions place letters
 * independently.
 */
function hasOnePosition(text: SvgElement): boolean {
  const { x = 0, y = 0 } = text.attributes;
  return childElements(text).length === 0 && Number.isFinite(Number(x) + Number(y));
}

export const textShape: Shape = geometricShape({
  tag: 'text',
  attributes: ['x', 'y'],
  transform(length, element) {
    const isSimple = hasOnePosition(element);
    return (matrix) =>
      isSimple && isTranslation(matrix)
        ? { x: length('x') + matrix.e, y: length('y') + matrix.f }
        : undefined;
  },
  anchors(length, element) {
    if (!hasOnePosition(element)) return [];
    return [anchorOn(element, 'Baseline', { x: length('x'), y: length('y') }, (to) => ({ ...to }))];
  },
});

export const groupShape: Shape = {
  matches: isGroup,
  move: moveByTransform,
  scale: scaleByTransform,
};

/** SVG 1.1, which most viewers follow, gives a nested `<svg>` no `transform`. */
export const viewportShape: Shape = {
  matches: (element) => localName(element) === 'svg',
  move(element, editor) {
    if (element.attributes.transform) return moveByTransform(element, editor);
    const length = lengthsOf(editor, element);
    const [x, y] = [length('x'), length('y')];
    return (offset) => ({ x: tidy(x + offset.x), y: tidy(y + offset.y) });
  },
};

/** What can be placed but not edited. */
export const opaqueShape: Shape = {
  matches: (element) =>
    ['use', 'switch'].includes(localName(element)) && namespaceOf(element) === SVG_NAMESPACE,
  move: moveByTransform,
  scale: scaleByTransform,
};
