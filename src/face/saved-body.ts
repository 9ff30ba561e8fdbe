import type { PatchNode } from '../../graph/node.ts';
import type { Box } from '../../graph/svg/geometry.ts';
import {
  formatTransform,
  multiply,
  parseTransform,
  transformBox,
  translation,
} from '../../graph/svg/matrix.ts';
import { isGroup, shapeBox } from '../../graph/svg/shapes/shape-box.ts';
import type { Transaction } from '../../graph/svg/transaction.ts';
import { localName, type SvgElement, type SvgNode } from '../../graph/svg/tree.ts';

const DRAWINGS = new Set(['g', 'rect', 'circle', 'ellipse', 'line', 'polyline', 'polygon', 'path', 'text']);

const isPicturePart = (node: SvgNode): node is SvgElement =>
  node.type === 'element' && DRAWINGS.has(localName(node));

/** The box of the first shape in a node's saved picture, in the node's own coordinates. */
export function bodyOf(element: SvgElement): Box | undefined {
  if (!isGroup(element)) return shapeBox(element);
  const first = element.children.find(isPicturePart);
  const box = first && bodyOf(first);
  return box && transformBox(parseTransform(first.attributes.transform), box);
}

/** A node whose type is missing keeps the picture that it came with. */
export const isDrawnByUs = ({ type, element }: PatchNode): boolean =>
  type !== undefined && localName(element) === 'g';

/** The node stays where its picture was. Comments, titles and anything else that is not a drawing stay in it. */
export function erasePicture(transaction: Transaction, element: SvgElement): void {
  const body = bodyOf(element);
  const { transform } = element.attributes;
  if (body && (body.x !== 0 || body.y !== 0 || !transform)) {
    const matrix = multiply(parseTransform(transform), translation(body.x, body.y));
    transaction.set(element, { transform: formatTransform(matrix) });
  }
  for (const child of element.children.filter(isPicturePart)) transaction.remove(child);
}
