import type { Point } from '../../graph/svg/geometry.ts';
import { dragElsewhere } from '../patcher/modes/drag-elsewhere.ts';
import type { Timeline } from './timeline.ts';
import type { Viewport } from './viewport.ts';

export interface DragStep {
  /** In pixels, from the top left corner of the element that was pressed. */
  readonly point: Point;
  /** On the screen, since the step before. */
  readonly movement: Point;
  readonly time: number;
  readonly shift: boolean;
  readonly alt: boolean;
  readonly mod: boolean;
}

export interface Drag {
  /** It pans while the pointer is beyond either side. */
  readonly scrolls?: Viewport;
  move?(step: DragStep): void;
  /** The pointer came up without having moved. */
  click?(): void;
  /** Runs last, however the drag ended. */
  exit?(): void;
}

const EDGE_SCROLL_MS = 30;

export function pointIn(element: Element, { clientX, clientY }: MouseEvent): Point {
  const { left, top } = element.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

/** Follows a press to its end as a gesture of the editor, so that it is one undo step and Escape takes it back. */
export function followDrag(timeline: Timeline, press: PointerEvent, begin: (start: Point) => Drag): void {
  const { editor } = timeline.bench;
  const element = press.currentTarget;
  if (press.button !== 0 || !press.isPrimary || !(element instanceof Element)) return;
  const listening = new AbortController();
  let drag: Drag = {};
  let [last, hasMoved, x] = [press, false, 0];

  function move(event: PointerEvent): void {
    const [movement, point] = [
      { x: event.clientX - last.clientX, y: event.clientY - last.clientY },
      pointIn(element as Element, event),
    ];
    hasMoved ||= Math.hypot(movement.x, movement.y) > (event.pointerType === 'touch' ? 8 : 3);
    if (!hasMoved) return;
    [last, x] = [event, point.x];
    const { timeStamp: time, shiftKey: shift, altKey: alt } = event;
    editor.attempt(() =>
      drag.move?.({ point, movement, time, shift, alt, mod: event.ctrlKey || event.metaKey }),
    );
  }

  const timer = setInterval(() => {
    const beyond = x < 0 ? x : Math.max(0, x - (drag.scrolls?.width.peek() ?? 0));
    if (!hasMoved || !drag.scrolls || beyond === 0) return;
    drag.scrolls.panBy(beyond / 2);
    move(last);
  }, EDGE_SCROLL_MS);

  editor.enter(dragElsewhere, () => {
    listening.abort();
    clearInterval(timer);
    drag.exit?.();
  });
  const on = (
    type: 'pointermove' | 'pointerup' | 'pointercancel',
    hear: (event: PointerEvent) => void,
  ): void =>
    addEventListener(type, (event) => event.pointerId === press.pointerId && hear(event), {
      signal: listening.signal,
    });
  element.setPointerCapture(press.pointerId);
  on('pointermove', move);
  on('pointercancel', () => editor.cancel());
  on('pointerup', () => {
    if (!hasMoved) editor.attempt(() => drag.click?.());
    editor.finish();
  });
  editor.attempt(() => {
    drag = begin(pointIn(element, press));
  });
}
