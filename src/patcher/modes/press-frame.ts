import type { SvgElement } from '../../../graph/svg/tree.ts';
import { boxSelect, type Mode, type Pointer } from '../../editor/index.ts';

/** A frame around nodes is their background, so a drag in it selects by a box. A click selects the frame. */
export const pressFrame: Mode<{ frame: SvgElement; pointer: Pointer }> = {
  name: 'move',
  enter: (editor, { frame, pointer: start }) => ({
    pointerMove(pointer) {
      if (!pointer.dragged) return;
      editor.enter(boxSelect, start);
      editor.send('pointerMove', pointer);
    },
    pointerUp({ shift, mod }) {
      editor.select([...(shift || mod ? editor.selection.peek() : []), frame]);
      editor.finish();
    },
  }),
};
