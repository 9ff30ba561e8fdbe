import { fail, quote, readNumber, songNotation, wordsIn, writeNumber } from './notation.ts';
import { lastUpTo } from './time.ts';

export interface CurvePoint {
  readonly at: number;
  readonly value: number;
  /** How it goes on to the next point: `step` holds, 0 is straight, towards 1 starts slowly and towards -1 fast. */
  readonly bend: number | 'step';
}

const LARGEST = 1e30;

/** An automation's `points`: `at 0: 200; at 16: 2000 curve 0.5; at 32: 500 step;` */
export const curveNotation = songNotation<CurvePoint>({
  read({ at, options, body }) {
    const [number = '', ...shape] = wordsIn(body.toLowerCase());
    if (options.length > 0 || !number) fail(`the point at ${at} needs a colon and a value`);
    const value = readNumber(number, 'a number', -LARGEST, LARGEST);
    if (shape.length === 0) return { at, value, bend: 0 };
    if (shape.length === 1 && shape[0] === 'step') return { at, value, bend: 'step' };
    if (shape.length !== 2 || shape[0] !== 'curve')
      fail(`${quote(shape.join(' '))} is neither "step" nor "curve" and a number`);
    return { at, value, bend: readNumber(shape[1] ?? '', 'a curve', -1, 1) };
  },
  write: ({ value, bend }) =>
    `: ${Number(value.toPrecision(7))}${bend === 'step' ? ' step' : bend ? ` curve ${writeNumber(bend, 3)}` : ''}`,
});

/** A bent segment is `x / (x + (1 - x) * tension)`, which is cheap, and the same turned either way. */
export const tensionOf = (bend: number): number => 16 ** bend;

/** How far a segment has got, from 0 to 1, after `share` of its time. */
export const progressOf = (bend: CurvePoint['bend'], share: number): number =>
  bend === 'step' ? 0 : share / (share + (1 - share) * tensionOf(bend));

/** Equal ratios cannot start at zero or cross it, so such a stretch is linear on either scale. */
export const isExponential = (scale: string, from: number, to: number): boolean =>
  scale === 'exponential' && from * to > 0;

/** Before its first point and after its last, a curve is level. With no points it has no value. */
export function valueAt(points: readonly CurvePoint[], beat: number, scale: string): number | undefined {
  const index = lastUpTo(points, beat, ({ at }) => at);
  const [point, next] = [points[index], points[index + 1]];
  if (!point || !next || beat <= point.at) return point?.value;
  const progress = progressOf(point.bend, (beat - point.at) / (next.at - point.at));
  return isExponential(scale, point.value, next.value)
    ? point.value * (next.value / point.value) ** progress
    : point.value + (next.value - point.value) * progress;
}

/** The values at the bottom and the top of a curve's lane. */
export interface CurveRange {
  readonly min: number;
  readonly max: number;
  readonly scale: string;
}

/** How high a value stands in its lane, from 0 to 1. */
export function heightOf({ min, max, scale }: CurveRange, value: number): number {
  const share = isExponential(scale, min, max)
    ? Math.log(value / min) / Math.log(max / min)
    : (value - min) / (max - min);
  return Math.min(1, Math.max(0, share || 0));
}

export const valueAtHeight = ({ min, max, scale }: CurveRange, height: number): number =>
  isExponential(scale, min, max) ? min * (max / min) ** height : min + (max - min) * height;
