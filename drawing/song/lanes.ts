// How lanes look. The timeline and the saved picture both draw with these.
import type { PatchNode } from '../../graph/node.ts';
import { type Clip, unroll } from '../../graph/song/clips.ts';
import { type CurvePoint, type CurveRange, heightOf, valueAt } from '../../graph/song/curve.ts';
import { barAt, lastUpTo, type MetreMap, startOfBar } from '../../graph/song/time.ts';
import { type Box, round } from '../../graph/svg/geometry.ts';

/** Middle tones, which hold up on both themes. */
const LANE_COLORS = ['#ec7a2e', '#4487ee', '#58a843', '#e0568f', '#d2a012', '#9b6be8', '#2ba3cc', '#a0876d'];
const CURVE_COLOR = '#1fa89a';

/** Each lane's own tint if it has a plain one, else the next colour in turn. */
export function laneColors(lanes: readonly PatchNode[]): string[] {
  let count = 0;
  return lanes.map(({ attributes: { stroke = '' }, spec }) => {
    const own = spec.songRole === 'curve' ? CURVE_COLOR : LANE_COLORS[count++ % LANE_COLORS.length];
    return /^#[\da-f]{3,8}$/i.test(stroke) ? stroke : (own ?? CURVE_COLOR);
  });
}

/** More notes than this in one clip could not be told apart, so only some are drawn. */
const MOST_NOTES = 2000;
const FEWEST_ROWS = 10;

export interface Thumbnail {
  /** A bar for each note, where x counts beats from the clip's start, and y rows from its top. */
  readonly d: string;
  readonly rows: number;
}

const thumbnails = new WeakMap<Clip, Thumbnail>();

export function thumbnailOf(clip: Clip, most = MOST_NOTES): Thumbnail {
  const known = most === MOST_NOTES && thumbnails.get(clip);
  if (known) return known;
  const { notes } = unroll({ ...clip, at: 0, controls: [] });
  const low = notes.reduce((least, { key }) => Math.min(least, key), 127);
  const high = notes.reduce((greatest, { key }) => Math.max(greatest, key), low);
  const rows = Math.max(high - low + 1, FEWEST_ROWS);
  const top = high + Math.floor((rows - (high - low + 1)) / 2);
  const every = Math.ceil(notes.length / most);
  const d = notes
    .filter((_, index) => index % every === 0)
    .map(
      ({ at, length, key }) =>
        `M${round(at, 2)} ${top - key}h${round(Math.max(length * 0.9, 0.06), 2)}v1H${round(at, 2)}z`,
    )
    .join('');
  if (most === MOST_NOTES) thumbnails.set(clip, { d, rows });
  return { d, rows };
}

export const rangeOf = ({ params: { min, max, scale } }: PatchNode): CurveRange => ({
  min: Number(min),
  max: Number(max),
  scale: String(scale),
});

const BENT_PIECES = 12;

/** The line of a curve from beat `from` to beat `to`, drawn across `box`. */
export function curvePath(
  points: readonly CurvePoint[],
  range: CurveRange,
  [from, to]: [number, number],
  box: Box,
): string {
  const corners: string[] = [];
  const xOf = (beat: number): number => round(box.x + ((beat - from) / (to - from)) * box.width, 1);
  const add = (beat: number, value = valueAt(points, beat, range.scale) ?? 0): void => {
    if (beat < from || beat > to) return;
    const corner = `${xOf(beat)} ${round(box.y + (1 - heightOf(range, value)) * box.height, 1)}`;
    if (corner !== corners.at(-1)) corners.push(corner);
  };
  add(from);
  for (let index = lastUpTo(points, from, ({ at }) => at); index < points.length; index++) {
    const [{ at, value, bend }, next] = [points[index] as CurvePoint, points[index + 1]];
    if (at > to) break;
    add(at, value);
    if (next && bend === 'step') add(next.at, value);
    else if (next && bend !== 0) {
      const [start, end] = [Math.max(at, from), Math.min(next.at, to)];
      for (let piece = 1; piece < BENT_PIECES; piece++) add(start + ((end - start) * piece) / BENT_PIECES);
    }
  }
  add(to);
  return `M${corners.join('L')}`;
}

/** The bars from beat `from` to beat `to`, or every second, fourth and so on, so that they are `apart` beats or more apart. */
export function barsBetween(
  metres: MetreMap,
  from: number,
  to: number,
  apart: number,
): { bar: number; at: number }[] {
  const [first, last] = [Math.max(0, barAt(metres, from)), barAt(metres, to)];
  const beatsInBar = (startOfBar(metres, last + 1) - startOfBar(metres, first)) / (last + 1 - first);
  const every = 2 ** Math.max(0, Math.ceil(Math.log2(apart / beatsInBar)));
  const bars = [];
  for (let bar = first - (first % every); bar <= last; bar += every)
    bars.push({ bar, at: startOfBar(metres, bar) });
  return bars;
}
