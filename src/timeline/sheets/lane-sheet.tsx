import { laneColors, rangeOf } from '../../../drawing/song/lanes.ts';
import { newClip } from '../../../graph/song/clips.ts';
import { type CurvePoint, heightOf, valueAt, valueAtHeight } from '../../../graph/song/curve.ts';
import { lastUpTo } from '../../../graph/song/time.ts';
import type { Point } from '../../../graph/svg/geometry.ts';
import { clamp } from '../../../graph/values/taper.ts';
import { commit, deleteSelected, mapped, type Parted } from '../edits/items.ts';
import { targetOf } from '../edits/nodes.ts';
import { chooseSounds } from '../edits/sounds.ts';
import { Grid } from '../grid.ts';
import { isOfKind, lengthOf, type Strip } from '../strips.ts';
import type { Timeline } from '../timeline.ts';
import { GridLines } from '../views/grid-lines.tsx';
import {
  CURVE_INSET,
  CURVE_LANE_HEIGHT,
  FADE_HANDLE_Y,
  heightOfLane,
  LANE_HEIGHT,
  Lane,
  POINT_RADIUS,
} from '../views/lane.tsx';
import { dragFade, FADES, HANDLE_SIZE, xOfFade } from './fades.ts';
import type { Sheet } from './sheet.ts';

const CURVE_HEIGHT = CURVE_LANE_HEIGHT - 2 * CURVE_INSET;
const PIXELS_FOR_FULL_BEND = 60;
const LINE_REACH = 5;

export function laneSheet(timeline: Timeline): Sheet {
  const { laneView: view, transport, bench } = timeline;
  const [strips, { metres, lanes }] = [timeline.lanes.value, timeline.arrangement.value];
  const grid = new Grid(metres, timeline.snap.value, view.zoom.value);
  const tops = [0];
  for (const { node } of strips) tops.push((tops.at(-1) ?? 0) + heightOfLane(node));
  const topOf = ({ id }: Strip): number => tops[strips.findIndex((strip) => strip.id === id)] ?? 0;
  const rowAt = (y: number): number => lastUpTo(tops, y, (top) => top);
  const stripAt = (y: number): Strip | undefined => strips[rowAt(y)];
  const yOf = (strip: Strip, value: number): number =>
    topOf(strip) + CURVE_INSET + (1 - heightOf(rangeOf(strip.node), value)) * CURVE_HEIGHT;

  /** To no more digits than a hand can set, and in the steps of the knob that it drives. */
  function valueAtY(strip: Strip, y: number): number {
    const exact = valueAtHeight(
      rangeOf(strip.node),
      clamp(1 - (y - topOf(strip) - CURVE_INSET) / CURVE_HEIGHT, 0, 1),
    );
    const step = targetOf(bench, strip.node)?.step;
    return step ? Math.round(exact / step) * step : Number(exact.toPrecision(3));
  }

  function moveToLane({ strip, chosen, others }: Parted, target: Strip | undefined): Parted[] {
    if (target?.kind !== strip.kind || target.id === strip.id) return [{ strip, chosen, others }];
    return [
      { strip, chosen: [], others },
      { strip: target, chosen, others: target.items },
    ];
  }

  /** Dragging the line between two points bends it. */
  function bendSegment(start: Point, alt: boolean): ((to: Point) => void) | undefined {
    const [strip, beat] = [stripAt(start.y), view.beatAt(start.x)];
    if (!isOfKind(strip, 'point')) return undefined;
    const index = lastUpTo(strip.items, beat, ({ at }) => at);
    const [point, next] = [strip.items[index], strip.items[index + 1]];
    const lineY = yOf(strip, valueAt(strip.items, beat, rangeOf(strip.node).scale) ?? 0);
    if (!point || !next || beat < point.at || (!alt && Math.abs(lineY - start.y) > LINE_REACH))
      return undefined;
    return ({ y }) => {
      const pull = ((y - start.y) / PIXELS_FOR_FULL_BEND) * Math.sign(next.value - point.value);
      const bent: CurvePoint = {
        ...point,
        bend: Math.round(clamp((Number(point.bend) || 0) + pull, -1, 1) * 20) / 20,
      };
      commit(timeline, [{ strip, chosen: [bent], others: strip.items.toSpliced(index, 1) }]);
    };
  }

  return {
    label: 'Lanes',
    view,
    grid,
    strips,
    height: tops.at(-1) ?? 0,
    rowHeight: LANE_HEIGHT,
    rowBeside: (y, rows) => (tops[clamp(rowAt(y) + rows, 0, strips.length - 1)] ?? 0) + LANE_HEIGHT / 2,
    draws: timeline.drawsInLanes,
    get cursor() {
      const strip = timeline.laneOf(timeline.currentLane.peek()) ?? strips[0];
      const beat = transport.position.peek();
      const value = isOfKind(strip, 'point')
        ? valueAt(strip.items, beat, rangeOf(strip.node).scale)
        : undefined;
      return {
        strip,
        beat,
        y: strip ? (value === undefined ? topOf(strip) + LANE_HEIGHT / 2 : yOf(strip, value)) : 0,
      };
    },
    placeCursor(y, beat) {
      timeline.currentLane.value = stripAt(y)?.node.id ?? timeline.currentLane.peek();
      if (beat !== undefined) transport.seek(beat);
    },
    stripAt,
    boxOf(strip, item) {
      const x = view.xOf(item.at);
      if ('value' in item)
        return {
          x: x - POINT_RADIUS,
          y: yOf(strip, item.value) - POINT_RADIUS,
          width: 2 * POINT_RADIUS,
          height: 2 * POINT_RADIUS,
        };
      return { x, y: topOf(strip) + 2, width: lengthOf(item) * view.zoom.value, height: LANE_HEIGHT - 5 };
    },
    create(strip, beat, y) {
      if (isOfKind(strip, 'point'))
        return {
          at: grid.nearest(beat),
          value: valueAtY(strip, y),
          bend: targetOf(bench, strip.node)?.step ? 'step' : 0,
        };
      if (isOfKind(strip, 'sound')) return void chooseSounds(timeline, strip.node.id, grid.floor(beat));
      const [start, length] = [grid.barStart(beat), grid.barBeats(beat)];
      const isTaken = strip.items.some((item) => item.at <= start && item.at + lengthOf(item) > start);
      return newClip({ at: isTaken ? grid.floor(beat) : start, length, loop: length });
    },
    lift(parts, from, to) {
      const [only, another] = parts;
      if (only && !another && only.strip.kind !== 'point') return moveToLane(only, stripAt(to));
      return mapped(parts, (item, strip) =>
        'value' in item && to !== from
          ? { ...item, value: valueAtY(strip, yOf(strip, item.value) + to - from) }
          : item,
      );
    },
    activate(strip, index) {
      if (strip.kind === 'clip') timeline.openClip(strip, index);
      else if (strip.kind === 'point') deleteSelected(timeline);
    },
    handleAt(strip, index, { x, y }, isTouch) {
      const clip =
        isOfKind(strip, 'sound') && timeline.selection.peek().get(strip.id)?.has(index) && strip.items[index];
      const reach = HANDLE_SIZE * (isTouch ? 1.5 : 0.75);
      if (!clip || Math.abs(y - topOf(strip) - FADE_HANDLE_Y) > reach) return undefined;
      const fade = FADES.find((each) => Math.abs(x - xOfFade(timeline, clip, each)) <= reach);
      return fade && dragFade(timeline, clip, fade);
    },
    grab: bendSegment,
    draw(top, bottom) {
      const [first, colors] = [rowAt(top), laneColors(lanes)];
      return (
        <>
          <GridLines view={view} grid={grid} top={top} bottom={bottom} />
          {strips.length === 0 && (
            <text class="ink-lane-hint" x={18} y={30}>
              Add a track to begin a song.
            </text>
          )}
          {strips.slice(first, rowAt(bottom) + 1).map((strip, index) => (
            <Lane
              key={strip.id}
              timeline={timeline}
              strip={strip}
              y={topOf(strip)}
              color={colors[first + index] ?? ''}
            />
          ))}
        </>
      );
    },
  };
}
