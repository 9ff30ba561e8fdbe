import type { Editor } from '../editor.ts';
import { isFromField } from '../input/keys.ts';
import { screenPoint } from './pointers.ts';

const PIXELS_PER_LINE = 32;
const SWIPE_GAP_MS = 400;

/** A wheel or a pinch zooms about the pointer. Two fingers on a trackpad, or Shift and the wheel, pan. */
export function listenToWheel(editor: Editor, canvas: HTMLElement, signal: AbortSignal): void {
  let lastSwipe = -Infinity;

  function onWheel(event: WheelEvent): void {
    if (event.defaultPrevented || isFromField(event)) return;
    const unit = event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE;
    const [x, y] = [event.deltaX * unit, event.deltaY * unit];
    // Browsers report a pinch as Ctrl and the wheel. Only fingers move sideways, so that marks a swipe.
    const pinch = event.ctrlKey || event.metaKey;
    const swipe = !pinch && (x !== 0 || event.shiftKey || event.timeStamp - lastSwipe < SWIPE_GAP_MS);
    if (!editor.allows(swipe ? 'pan' : 'zoom')) return;
    event.preventDefault();
    if (swipe) {
      if (!event.shiftKey) lastSwipe = event.timeStamp;
      editor.view.panBy(event.shiftKey && x === 0 ? { x: -y, y: 0 } : { x: -x, y: -y });
    } else {
      const doublings = pinch && Math.abs(y) < 50 ? -y / 70 : -y / 400;
      editor.view.zoomBy(2 ** doublings, screenPoint(canvas, event));
    }
  }

  canvas.addEventListener('wheel', onWheel, { signal, passive: false });
}
