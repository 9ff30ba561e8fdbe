import { type Point, round } from '../../../graph/svg/geometry.ts';
import { invert, type Matrix, multiply, transformOffset } from '../../../graph/svg/matrix.ts';
import type { Transaction } from '../../../graph/svg/transaction.ts';
import type { AttributeValues, SvgElement } from '../../../graph/svg/tree.ts';
import type { Editor } from '../editor.ts';
import type { Pointer } from '../extension.ts';
import { outermost } from '../selection.ts';
import { parentMatrix } from './geometry.ts';

/**
 * One step of a drag. `amount` is the whole change since the drag began, so rounding errors do not add up.
 */
export type TransformStep<Amount> = (transaction: Transaction, amount: Amount) => void;

/** Sets values, and restores each attribute that the step before set and this one leaves out. */
function stepper(element: SvgElement): TransformStep<AttributeValues> {
  const start = element.attributes;
  let restore: AttributeValues = {};
  return (transaction, values) => {
    transaction.set(element, { ...restore, ...values });
    restore = Object.fromEntries(Object.keys(values).map((name) => [name, start[name]]));
  };
}

function dragAll<Amount>(
  editor: Editor,
  elements: Iterable<SvgElement>,
  begin: (element: SvgElement, toDocument: Matrix) => ((amount: Amount) => AttributeValues) | undefined,
): TransformStep<Amount> {
  const matrices = new Map<SvgElement | undefined, Matrix>();
  const drags = outermost(elements).flatMap((element): TransformStep<Amount>[] => {
    const toDocument = matrices.get(element.parent) ?? parentMatrix(editor, element);
    matrices.set(element.parent, toDocument);
    const valuesFor = begin(element, toDocument);
    const step = stepper(element);
    return valuesFor ? [(transaction, amount) => step(transaction, valuesFor(amount))] : [];
  });
  return (transaction, amount) => {
    for (const drag of drags) drag(transaction, amount);
  };
}

/** The offset is in document coordinates. */
export const beginMove = (editor: Editor, elements: Iterable<SvgElement>): TransformStep<Point> =>
  dragAll(editor, elements, (element, toDocument) => {
    const move = editor.shapeOf(element)?.move?.(element, editor);
    if (!move) return undefined;
    const toParent = invert(toDocument);
    return (offset) => {
      const { x, y } = transformOffset(toParent, offset);
      return x === 0 && y === 0 ? {} : move({ x: round(x, 5), y: round(y, 5) });
    };
  });

/** The matrix is in document coordinates. */
export const beginScale = (editor: Editor, elements: Iterable<SvgElement>): TransformStep<Matrix> =>
  dragAll(editor, elements, (element, toDocument) => {
    const scale = editor.shapeOf(element)?.scale?.(element, editor);
    return scale && ((matrix) => scale(multiply(invert(toDocument), matrix, toDocument)));
  });

export function tellDragged(editor: Editor, elements: Iterable<SvgElement>, pointer: Pointer): void {
  for (const element of elements) editor.shapeOf(element)?.onPointerMove?.(element, pointer, editor);
}
