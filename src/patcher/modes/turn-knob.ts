import type { Mode, Pointer } from '../../editor/index.ts';
import { turnedBy } from '../../perform/controls/param-keys.ts';

interface Input {
  readonly pointer: Pointer;
  /** Gets each step of the drag, as a share of a knob's travel. */
  turn(share: number): void;
  click(): void;
}

/** Up or right turns a value up. Shift or Ctrl makes it fine, and may come and go during the drag. */
export const turnKnob: Mode<Input> = {
  name: 'turn-knob',
  cursor: 'ns-resize',
  enter(editor, { pointer: start, turn, click }) {
    let last = start.screen;
    return {
      pointerMove({ screen, dragged, shift, mod }) {
        if (!dragged) return;
        turn(turnedBy(screen.x - last.x, screen.y - last.y, shift || mod));
        last = screen;
      },
      pointerUp({ dragged }) {
        if (!dragged) click();
        editor.finish();
      },
    };
  },
};
