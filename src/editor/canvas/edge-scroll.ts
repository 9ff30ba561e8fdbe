import type { Editor } from '../editor.ts';

const EDGE_PIXELS = 8;
/** Pixels a second, for each pixel that the pointer is past the edge. */
const GAIN = 25;
const MAX_OVERSHOOT = 40;

function overshoot(position: number, size: number): number {
  const past = Math.min(position - EDGE_PIXELS, 0) + Math.max(position - size + EDGE_PIXELS, 0);
  return Math.max(-MAX_OVERSHOOT, Math.min(past, MAX_OVERSHOOT));
}

/** Pans while a drag rests at the canvas's edge, and calls `onPan` so that the drag keeps up. It ends with the press. */
export function scrollAtEdge(
  editor: Editor,
  getPress: () => { dragged: boolean } | undefined,
  onPan: () => void,
): void {
  const press = getPress();
  let last: number | undefined;
  requestAnimationFrame(function step(now) {
    if (getPress() !== press) return;
    const at = press?.dragged && editor.pointerAt.peek();
    const { width, height } = editor.view.size.peek();
    const reach = (-GAIN * Math.min(now - (last ?? now), 50)) / 1000;
    const offset = at && { x: overshoot(at.x, width) * reach, y: overshoot(at.y, height) * reach };
    if (offset && (offset.x || offset.y) && editor.gesture.peek()?.scrollsAtEdge && editor.allows('pan')) {
      editor.view.panBy(offset);
      onPan();
    }
    last = now;
    requestAnimationFrame(step);
  });
}
