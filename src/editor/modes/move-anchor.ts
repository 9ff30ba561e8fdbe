import { minus, plus, round } from '../../../graph/svg/geometry.ts';
import { invert, transformPoint } from '../../../graph/svg/matrix.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { tellDragged } from '../artwork/transform.ts';
import type { Anchor, Mode, Pointer } from '../extension.ts';

export const moveAnchor: Mode<{ element: SvgElement; anchor: Anchor; pointer: Pointer }> = {
  name: 'move-anchor',
  enter(editor, { element, anchor, pointer: start }) {
    const toDocument = editor.matrixOf(element);
    const grip = minus(transformPoint(toDocument, anchor.point), start.point);
    return {
      pointerMove(pointer) {
        if (!pointer.dragged) return;
        const { x, y } = transformPoint(invert(toDocument), editor.snap(plus(pointer.point, grip)));
        editor.edit((transaction) => anchor.moveTo({ x: round(x, 4), y: round(y, 4) }, transaction));
        tellDragged(editor, [element], pointer);
      },
    };
  },
};
