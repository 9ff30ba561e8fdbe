import { fail, quote, readNumber, songNotation, wordsIn, writeNumber } from './notation.ts';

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
    const [number = '', ...shape] = wordsIn(body);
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
