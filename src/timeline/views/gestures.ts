// Moving about in time by the wheel and by two fingers.
import { useRef } from 'preact/hooks';
import { clamp } from '../../../graph/values/taper.ts';
import type { Timeline } from '../timeline.ts';
import type { Viewport } from '../viewport.ts';

/** Fingers that are nearly above one another would make the zoom leap. */
const LEAST_SPREAD = 40;

interface Handlers {
  onWheel(event: WheelEvent & { currentTarget: HTMLElement }): void;
  onTouchStart(event: TouchEvent): void;
  onTouchMove(event: TouchEvent & { currentTarget: HTMLElement }): void;
}

const leftOf = (body: HTMLElement): number =>
  body.querySelector('.ink-ruler')?.getBoundingClientRect().left ?? 0;

/** Sideways scrolling pans, and with Ctrl or Command, or in a trackpad's pinch, it zooms. Plain scrolling is left to the browser. */
function wheel(view: Viewport, event: WheelEvent & { currentTarget: HTMLElement }): void {
  const unit = event.deltaMode === 0 ? 1 : 16;
  const sideways = event.deltaX || (event.shiftKey ? event.deltaY : 0);
  if (event.ctrlKey || event.metaKey)
    view.zoomBy(
      2 ** (-clamp(event.deltaY * unit, -50, 50) / 100),
      event.clientX - leftOf(event.currentTarget),
    );
  else if (event.shiftKey || Math.abs(sideways) > Math.abs(event.deltaY)) view.panBy(sideways * unit);
  else return;
  event.preventDefault();
}

function pinchOf({ touches: [a, b] }: TouchEvent): { x: number; y: number; spread: number } | undefined {
  if (!a || !b) return undefined;
  const spread = Math.max(LEAST_SPREAD, Math.abs(a.clientX - b.clientX));
  return { x: (a.clientX + b.clientX) / 2, y: (a.clientY + b.clientY) / 2, spread };
}

/** For the element that holds a ruler and its sheet. */
export function useViewGestures({ bench: { editor } }: Timeline, view: Viewport): Handlers {
  const last = useRef<ReturnType<typeof pinchOf>>(undefined);
  return {
    onWheel: (event) => wheel(view, event),
    onTouchStart(event) {
      last.current = pinchOf(event);
      // Whatever the first finger began is taken back.
      if (last.current && editor.gesture.peek()) editor.cancel();
    },
    onTouchMove(event) {
      const [before, now] = [last.current, pinchOf(event)];
      last.current = now;
      if (!before || !now) return;
      view.zoomBy(now.spread / before.spread, before.x - leftOf(event.currentTarget));
      view.panBy(before.x - now.x);
      event.currentTarget.querySelector('.ink-scroller')?.scrollBy({ top: before.y - now.y });
    },
  };
}
