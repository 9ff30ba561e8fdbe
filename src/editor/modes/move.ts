import { minus, ORIGIN, type Point, plus } from '../../../graph/svg/geometry.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { beginMove, type TransformStep, tellDragged } from '../artwork/transform.ts';
import type { Mode, Pointer } from '../extension.ts';

const alongOneAxis = ({ x, y }: Point): Point => (Math.abs(x) > Math.abs(y) ? { x, y: 0 } : { x: 0, y });

/** A press on an element: a click selects it, and a drag moves the selection. */
export const move: Mode<{ element: SvgElement; pointer: Pointer }> = {
  name: 'move',
  enter(editor, { element, pointer: start }) {
    const before = editor.selection.value;
    const toggles = start.shift || start.mod;
    if (!before.has(element)) editor.select(toggles ? [...before, element] : [element]);
    const elements = [...editor.selection.value];
    // It is the element's corner that lands on a grid, wherever the element was grasped.
    const corner = (editor.settings.value.snap > 0 && editor.boundsOf(element)) || ORIGIN;
    let drag: TransformStep<Point> | undefined;

    return {
      scrollsAtEdge: true,
      pointerMove(pointer) {
        if (!pointer.dragged || !editor.allows('move')) return;
        drag ??= beginMove(editor, elements);
        const offset = minus(editor.snap(plus(corner, minus(pointer.point, start.point))), corner);
        editor.edit((transaction) => drag?.(transaction, pointer.shift ? alongOneAxis(offset) : offset));
        tellDragged(editor, elements, pointer);
      },
      pointerUp(pointer) {
        if (drag) for (const extension of editor.extensions) extension.onMoveEnd?.(elements, pointer, editor);
        else if (before.has(element) && editor.allows('select')) {
          editor.select(toggles ? elements.filter((other) => other !== element) : [element]);
        }
        editor.finish();
      },
    };
  },
};
