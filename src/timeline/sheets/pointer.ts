// What the pointer does in a sheet: select, draw, move, copy, trim and pan.
import type { Signal } from '@preact/signals';
import { tidyBeats } from '../../../graph/song/notation.ts';
import {
  type Box,
  boxAround,
  containsPoint,
  inflate,
  overlaps,
  type Point,
} from '../../../graph/svg/geometry.ts';
import { type Drag, type DragStep, followDrag } from '../drag.ts';
import { addItems, commit, copied, mapped, type Parted, selectedIn, shifted } from '../edits/items.ts';
import { stretched, withEnd, withStart } from '../edits/spans.ts';
import { FINEST } from '../grid.ts';
import { type Item, lengthOf, type Strip } from '../strips.ts';
import type { Timeline } from '../timeline.ts';
import type { Sheet } from './sheet.ts';

export interface SheetHit {
  readonly strip: Strip;
  readonly index: number;
  readonly item: Item;
  readonly part: 'start' | 'body' | 'end';
}

/** What lasts from one press to the next, in the element that shows a sheet. */
export interface SheetSurface {
  readonly band: Signal<Box | undefined>;
  scrollBy(pixels: number): void;
  last?: { readonly time: number; readonly point: Point; readonly hasDrawn: boolean };
}

const [DOUBLE_MS, LONG_PRESS_MS] = [400, 450];

/** A finger has more reach than a mouse. */
export function hitIn(sheet: Sheet, point: Point, isTouch: boolean): SheetHit | undefined {
  const [reach, edge] = isTouch ? [10, 16] : [3, 7];
  for (const strip of sheet.rowHeight ? [sheet.stripAt(point.y)] : sheet.strips) {
    const reaches = (item: Item): boolean =>
      containsPoint(inflate(sheet.boxOf(strip as Strip, item), 'length' in item ? 0 : reach), point);
    const index = strip?.items.findLastIndex(reaches) ?? -1;
    const item = strip?.items[index];
    if (!strip || !item) continue;
    const { x, width } = sheet.boxOf(strip, item);
    const grip = 'length' in item ? Math.min(edge, width / 3) : Number.NEGATIVE_INFINITY;
    return {
      strip,
      index,
      item,
      part: point.x > x + width - grip ? 'end' : point.x < x + grip ? 'start' : 'body',
    };
  }
  return undefined;
}

function boxSelect(
  timeline: Timeline,
  sheet: Sheet,
  { band }: SheetSurface,
  start: Point,
  adds: boolean,
): Drag {
  const [before, beat] = [adds ? timeline.selection.peek() : undefined, sheet.view.beatAt(start.x)];
  return {
    move({ point }) {
      const box = boxAround([{ x: sheet.view.xOf(beat), y: start.y }, point]) as Box;
      band.value = box;
      timeline.selection.value = new Map(
        sheet.strips.map((strip) => {
          const inside = strip.items.flatMap((item, index) =>
            overlaps(box, sheet.boxOf(strip, item)) ? index : [],
          );
          return [strip.id, new Set([...(before?.get(strip.id) ?? []), ...inside])];
        }),
      );
    },
    exit() {
      band.value = undefined;
    },
  };
}

/** Each step works from the items as they were at the press. Alt turns snapping off. */
function dragItems(
  timeline: Timeline,
  sheet: Sheet,
  { item, part }: Pick<SheetHit, 'item' | 'part'>,
  start: Point,
): Drag {
  const [parts, { tempos }, { view, grid }] = [selectedIn(timeline), timeline.arrangement.peek(), sheet];
  const startBeat = view.beatAt(start.x);
  const grabbed = part === 'end' ? item.at + lengthOf(item) : item.at;
  /** Strips that the drag has passed through get their own items back. */
  const visited = new Map<string, Parted>();
  let row = Math.floor(start.y / sheet.rowHeight);

  function shiftAt({ point, alt }: DragStep): number {
    const free = view.beatAt(point.x) - startBeat;
    if (alt) return Math.round(free / FINEST) * FINEST;
    const snapped = tidyBeats(grid.nearest(grabbed + free) - grabbed);
    // What is off the grid stays where it is until it is really dragged along, so that it can be moved up or down alone.
    return Math.abs(free) < Math.abs(snapped - free) ? 0 : snapped;
  }

  function change(step: DragStep): Parted[] {
    const [shift, shortest] = [shiftAt(step), step.alt ? FINEST : grid.stepAt(grabbed)];
    if (part === 'start') return mapped(parts, (each) => withStart(each, each.at + shift, tempos, shortest));
    const endOf = (each: Item): number => each.at + lengthOf(each) + shift;
    if (part === 'end')
      return mapped(parts, (each) =>
        step.shift ? stretched(each, endOf(each)) : withEnd(each, endOf(each), shortest),
      );
    return sheet.lift(shifted(step.mod ? copied(parts) : parts, shift), start.y, step.point.y);
  }

  return {
    scrolls: view,
    move(step) {
      const changed = change(step);
      const left = [...visited.values()].filter(
        ({ strip }) => !changed.some((parted) => parted.strip.id === strip.id),
      );
      for (const { strip } of changed) visited.set(strip.id, { strip, chosen: [], others: strip.items });
      commit(timeline, [...left, ...changed]);
      const now = Math.floor(step.point.y / sheet.rowHeight);
      if (part === 'body' && now !== row) sheet.touch?.(changed);
      row = now;
    },
  };
}

/** Adds an item at a point. Returns it, if there is one at once. */
export function drawAt(timeline: Timeline, sheet: Sheet, beat: number, y: number): Item | undefined {
  const strip = sheet.stripAt(y);
  const item = strip && sheet.create(strip, Math.max(0, beat), y);
  if (!strip || !item) return undefined;
  addItems(timeline, strip, [item]);
  sheet.touch?.(selectedIn(timeline));
  return item;
}

/** The drag that draws an item sets its length. A clip then repeats from there, and a point just moves. */
function drawAndDrag(timeline: Timeline, sheet: Sheet, start: Point): Drag {
  const item = drawAt(timeline, sheet, sheet.view.beatAt(start.x), start.y);
  if (!item) return {};
  if (!('length' in item)) return dragItems(timeline, sheet, { item, part: 'body' }, start);
  // The first click of a double click has put the playhead somewhere inside the new clip.
  if ('notes' in item && !timeline.transport.isPlaying.peek()) sheet.placeCursor(start.y, item.at);
  const parts = selectedIn(timeline);
  return {
    scrolls: sheet.view,
    move({ point }) {
      const length = tidyBeats(sheet.grid.next(Math.max(item.at, sheet.view.beatAt(point.x))) - item.at);
      commit(
        timeline,
        mapped(parts, (each) => ({ ...each, length, ...('loop' in each && { loop: length }) })),
      );
    },
  };
}

function pressItem(timeline: Timeline, sheet: Sheet, hit: SheetHit, event: PointerEvent, start: Point): Drag {
  const { strip, index } = hit;
  const indexes = new Set(timeline.selection.peek().get(strip.id));
  const wasSelected = indexes.has(index);
  const selectAlso = (): void => {
    timeline.selection.value = new Map(timeline.selection.peek()).set(strip.id, new Set(indexes));
  };
  if (!wasSelected && event.shiftKey && indexes.add(index)) selectAlso();
  else if (!wasSelected) timeline.select(strip, [index]);
  sheet.touch?.([{ strip, chosen: [hit.item], others: [] }]);
  return {
    ...dragItems(timeline, sheet, hit, start),
    click() {
      if (wasSelected && event.shiftKey && indexes.delete(index)) selectAlso();
      else if (!event.shiftKey) timeline.select(strip, [index]);
    },
  };
}

function pressGround(
  timeline: Timeline,
  sheet: Sheet,
  surface: SheetSurface,
  event: PointerEvent,
  start: Point,
): Drag {
  const [isTouch, beat] = [event.pointerType === 'touch', sheet.view.beatAt(start.x)];
  const draws = sheet.draws?.peek() && !event.shiftKey;
  if (draws && !isTouch) return drawAndDrag(timeline, sheet, start);
  const [grabbed, box] = [
    sheet.grab?.(start, event.altKey),
    boxSelect(timeline, sheet, surface, start, event.shiftKey),
  ];
  let pans: boolean | undefined;
  return {
    exit: box.exit,
    move(step) {
      // A finger pans, unless it has rested first.
      pans ??= isTouch && step.time - event.timeStamp < LONG_PRESS_MS;
      if (grabbed) grabbed(step.point);
      else if (!pans) box.move?.(step);
      else {
        sheet.view.panBy(-step.movement.x);
        surface.scrollBy(-step.movement.y);
      }
    },
    click() {
      if (draws) return void drawAt(timeline, sheet, beat, start.y);
      timeline.select();
      if (!timeline.transport.isPlaying.peek()) sheet.placeCursor(start.y, sheet.grid.nearest(beat));
    },
  };
}

export function pressSheet(
  timeline: Timeline,
  sheet: Sheet,
  surface: SheetSurface,
  event: PointerEvent,
): void {
  followDrag(timeline, event, (start) => {
    const isTouch = event.pointerType === 'touch';
    const { last } = surface;
    const isNear = last && Math.hypot(last.point.x - start.x, last.point.y - start.y) < (isTouch ? 16 : 5);
    const isDouble = isNear && event.timeStamp - last.time < DOUBLE_MS;
    const hit = hitIn(sheet, start, isTouch);
    surface.last = isDouble
      ? undefined
      : { time: event.timeStamp, point: start, hasDrawn: !hit && sheet.draws?.peek() === true };
    sheet.placeCursor(start.y);
    if (!hit)
      return isDouble
        ? drawAndDrag(timeline, sheet, start)
        : pressGround(timeline, sheet, surface, event, start);
    const handle = sheet.handleAt?.(hit.strip, hit.index, start, isTouch);
    if (handle) return handle;
    // Out of habit, people double-click to draw. That must not take away what the first click drew.
    if (!isDouble || last.hasDrawn) return pressItem(timeline, sheet, hit, event, start);
    return {
      ...pressItem(timeline, sheet, hit, event, start),
      click: () => sheet.activate(hit.strip, hit.index),
    };
  });
}
