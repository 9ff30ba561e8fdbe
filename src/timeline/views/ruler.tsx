import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { barsBetween } from '../../../drawing/song/lanes.ts';
import { formatPlace } from '../../../graph/song/place.ts';
import { clamp } from '../../../graph/values/taper.ts';
import { type Drag, followDrag } from '../drag.ts';
import type { Sheet } from '../sheets/sheet.ts';
import type { Timeline } from '../timeline.ts';
import type { Viewport } from '../viewport.ts';

const [LOOP_HEIGHT, HEIGHT] = [12, 30];
const LEAST_LABEL_GAP = 44;
const GRIP = 8;

/** The range that is drawn along the top of a ruler, and can be dragged there. */
export interface Brace {
  readonly start: number;
  readonly end: number;
  readonly isOn: boolean;
  set(start: number, end: number): void;
}

function dragBrace({ view, grid }: Sheet, brace: Brace, x: number): Drag {
  const { start, end, isOn } = brace;
  const pressed = grid.nearest(view.beatAt(x));
  const isAt = (beat: number): boolean => Math.abs(view.xOf(beat) - x) < GRIP;
  const isInside = isOn && view.beatAt(x) > start && view.beatAt(x) < end;
  const anchor = isAt(end) ? start : isAt(start) ? end : isInside ? undefined : pressed;
  return {
    scrolls: view,
    move({ point }) {
      const beat = grid.nearest(view.beatAt(point.x));
      const shift = Math.max(beat - pressed, -start);
      if (anchor === undefined) brace.set(start + shift, end + shift);
      else if (beat !== anchor) brace.set(Math.min(anchor, beat), Math.max(anchor, beat));
    },
  };
}

/** Bar numbers, where a press moves the playhead, under the loop. */
export function Ruler({
  timeline,
  sheet,
  brace,
}: {
  timeline: Timeline;
  sheet: Sheet;
  brace: Brace;
}): JSX.Element {
  const { view, grid } = sheet;
  const [[from, to], zoom] = [view.range, view.zoom.value];
  const bars = barsBetween(grid.metres, from, to, LEAST_LABEL_GAP / zoom).map(({ bar, at }) => ({
    at,
    text: String(bar + 1),
  }));
  const counts =
    zoom < LEAST_LABEL_GAP * 1.5
      ? []
      : bars.flatMap(({ at }) =>
          Array.from({ length: Math.ceil(grid.barBeats(at)) - 1 }, (_, index) => at + index + 1)
            .filter((beat) => view.shows(beat))
            .map((beat) => ({ at: beat, text: formatPlace(grid.metres, beat).replace(/\.\d+$/, '') })),
        );
  const [left, right] = [brace.start, brace.end].map((beat) =>
    clamp(view.xOf(beat), -GRIP, view.width.value + 3 * GRIP),
  ) as [number, number];

  const press = (event: PointerEvent): void =>
    followDrag(timeline, event, ({ x, y }) => {
      if (y < LOOP_HEIGHT) return dragBrace(sheet, brace, x);
      let last = Number.NaN;
      const seek = (at: number): void => {
        const beat = grid.nearest(view.beatAt(at));
        if (beat !== last) sheet.placeCursor(sheet.cursor.y, beat);
        last = beat;
      };
      seek(x);
      return { scrolls: view, move: ({ point }) => seek(point.x) };
    });

  return (
    <svg class="ink-ruler" height={HEIGHT} aria-hidden="true" onPointerDown={press}>
      <rect class="ink-brace-row" width="100%" height={LOOP_HEIGHT}>
        <title>Drag here to set the loop</title>
      </rect>
      <rect
        class="ink-brace"
        data-on={brace.isOn}
        x={left}
        y={2}
        width={Math.max(0, right - left)}
        height={LOOP_HEIGHT - 4}
        rx={3}
      />
      <path
        class="ink-bar-lines"
        d={[...bars, ...counts]
          .map(({ at }) => `M${Math.round(view.xOf(at)) + 0.5} ${LOOP_HEIGHT + 3}V${HEIGHT}`)
          .join('')}
      />
      {[...bars, ...counts].map(({ at, text }, index) => (
        <text
          key={index}
          class={index < bars.length ? undefined : 'ink-lane-hint'}
          x={Math.round(view.xOf(at)) + 5}
          y={HEIGHT - 5}
        >
          {text}
        </text>
      ))}
    </svg>
  );
}

/** The browser's own bar, for a view that reaches to `end` and a page beyond. */
export function ScrollBar({ view, end }: { view: Viewport; end: number }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const [zoom, start, width] = [view.zoom.value, view.start.value, view.width.value];
  // Browsers cap an element's width, so a very long song is scrolled at a smaller scale.
  const scale = Math.min(zoom, 1e7 / Math.max(end, start, 1));
  useLayoutEffect(() => {
    if (element.current && Math.abs(element.current.scrollLeft - start * scale) >= 1)
      element.current.scrollLeft = start * scale;
  });
  const follow = ({ currentTarget: { scrollLeft } }: { currentTarget: HTMLElement }): void => {
    if (Math.abs(scrollLeft - view.start.peek() * scale) >= 1) view.start.value = scrollLeft / scale;
  };
  return (
    <div ref={element} class="ink-scroll-bar" aria-hidden="true" tabIndex={-1} onScroll={follow}>
      <div style={{ width: `${Math.max(end, start) * scale + width + 40}px` }} />
    </div>
  );
}
