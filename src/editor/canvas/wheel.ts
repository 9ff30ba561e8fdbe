import type { Editor } from '../editor.ts';
import { isFromField } from '../input/keys.ts';
import { screenPoint } from './pointers.ts';

const PIXELS_PER_LINE = 32;
/** Events closer together than this are one swipe, however fast it has become. */
const SWIPE_GAP_MS = 400;
/** A wheel's notch scrolls at least this far at once. Fingers start from rest, so a swipe begins with less. */
const LEAST_NOTCH_PIXELS = 40;
/** On macOS a wheel starts slowly too, but always moves by whole multiples of this. */
const MAC_NOTCH_PIXELS = 4.000244140625;

/** Browsers do not name the device, so two fingers are told from a wheel by the shape of their steps. */
function isFromTrackpad({ deltaMode, deltaX, deltaY }: WheelEvent, isSwiping: boolean): boolean {
  if (deltaX !== 0) return true;
  if (deltaMode !== WheelEvent.DOM_DELTA_PIXEL || (deltaY !== 0 && deltaY % MAC_NOTCH_PIXELS === 0))
    return false;
  return isSwiping || Math.abs(deltaY) < LEAST_NOTCH_PIXELS;
}

/** A wheel or a pinch zooms about the pointer. Two fingers on a trackpad, or Shift and the wheel, pan. */
export function listenToWheel(editor: Editor, canvas: HTMLElement, signal: AbortSignal): void {
  let lastSwipe = -Infinity;

  function onWheel(event: WheelEvent): void {
    if (event.defaultPrevented || isFromField(event)) return;
    const unit = event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE;
    const [x, y] = [event.deltaX * unit, event.deltaY * unit];
    // Browsers report a pinch as Ctrl and the wheel.
    const pinch = event.ctrlKey || event.metaKey;
    const swipe =
      !pinch && (event.shiftKey || isFromTrackpad(event, event.timeStamp - lastSwipe < SWIPE_GAP_MS));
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
