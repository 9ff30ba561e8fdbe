// A jump or a corner in a wave has harmonics with no end, and those above half the sample rate fold
// back as aliases. Each is replaced by one that has been through a low-pass (polyBLEP and polyBLAMP).
import type { Operand, Value } from '../../../dsp/value.ts';

/** How many samples on each side of an edge are changed. */
export const REACH = 3;

// A minimax design, in powers of 1 − x²: flat within 0.75 dB up to a third of the sample rate, and
// about 48 dB down from two thirds, which is where harmonics begin to fold back into that band.
const STEP = [1, 0.334585, 1.929819, -8.131051, 20.333922, -23.480212, 13.582559];
/** The integral of the step, which is 1 at both ends. */
const CORNER = [1, ...STEP.map((term, power) => -term / (2 * power + 2))];

/** By Estrin's scheme, in which the pairs of terms do not wait for each other. */
function polynomial(x: Value, terms: readonly Operand[]): Value {
  const pairs = terms.flatMap((term, index) => (index % 2 ? [] : x.mul(terms[index + 1] ?? 0).add(term)));
  return pairs.length > 1 ? polynomial(x.mul(x), pairs) : (pairs[0] ?? x);
}

const series = (x: Value, terms: readonly number[]): Value => polynomial(x.mul(x).oneMinus(), terms);

/** The sign of `x`, rounded off between -1 and 1, which stand for `REACH` samples before and after the edge. */
export function roundedStep(x: Value): Value {
  const within = x.clamp(-1, 1);
  return series(within, STEP).mul(within);
}

/** What the same rounding adds to the corner of |x|. */
export function cornerCorrection(x: Value): Value {
  const within = x.abs().min(1);
  return series(within, CORNER).sub(within);
}
