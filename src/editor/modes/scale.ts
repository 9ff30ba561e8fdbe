import { type Box, minus, type Point, plus } from '../../../graph/svg/geometry.ts';
import { multiply, scaling, translation } from '../../../graph/svg/matrix.ts';
import { beginScale, tellDragged } from '../artwork/transform.ts';
import type { Mode, Pointer } from '../extension.ts';

/** `x` and `y` are fractions of the box. */
export interface ScaleHandle extends Point {
  readonly name: string;
  readonly cursor: string;
}

export const SCALE_HANDLES: readonly ScaleHandle[] = [
  { name: 'top', x: 0.5, y: 0, cursor: 'ns-resize' },
  { name: 'right', x: 1, y: 0.5, cursor: 'ew-resize' },
  { name: 'bottom', x: 0.5, y: 1, cursor: 'ns-resize' },
  { name: 'left', x: 0, y: 0.5, cursor: 'ew-resize' },
  { name: 'top left', x: 0, y: 0, cursor: 'nwse-resize' },
  { name: 'top right', x: 1, y: 0, cursor: 'nesw-resize' },
  { name: 'bottom right', x: 1, y: 1, cursor: 'nwse-resize' },
  { name: 'bottom left', x: 0, y: 1, cursor: 'nesw-resize' },
];

export const pointOn = (box: Box, { x, y }: Point): Point => ({
  x: box.x + x * box.width,
  y: box.y + y * box.height,
});

// A shape that is scaled to nothing could never be scaled back.
const SMALLEST_FACTOR = 0.001;

/** Scales about the opposite side. Shift keeps the proportions, and Alt scales about the middle. */
export const scale: Mode<{ box: Box; side: ScaleHandle; pointer: Pointer }> = {
  name: 'scale',
  enter(editor, { box, side, pointer: start }) {
    const elements = [...editor.selection.value];
    const drag = beginScale(editor, elements);
    const grasped = pointOn(box, side);
    return {
      pointerMove(pointer) {
        if (!pointer.dragged) return;
        const fixed = pointOn(box, pointer.alt ? { x: 0.5, y: 0.5 } : { x: 1 - side.x, y: 1 - side.y });
        const from = minus(grasped, fixed);
        const to = minus(editor.snap(plus(grasped, minus(pointer.point, start.point))), fixed);
        const [x, y] = (['x', 'y'] as const).map((axis) =>
          from[axis] ? to[axis] / from[axis] || SMALLEST_FACTOR : undefined,
        );
        const even = pointer.shift ? Math.max(Math.abs(x ?? 0), Math.abs(y ?? 0)) || 1 : undefined;
        const stretch = scaling(even ?? x ?? 1, even ?? y ?? 1);
        const matrix = multiply(translation(fixed.x, fixed.y), stretch, translation(-fixed.x, -fixed.y));
        editor.edit((transaction) => drag(transaction, matrix));
        tellDragged(editor, elements, pointer);
      },
    };
  },
};
