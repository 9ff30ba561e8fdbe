import type { Value } from '../value.ts';
import { type FilterDsp, inSteps } from './in-steps.ts';

// Elliptic half-band filters, each as two chains of all-passes that take turns. Both stop about 90 dB.
// The first is flat to 0.42 of the sample rate. The second has the empty band above that to fall in.
const STEEP = [0.04536216, 0.16808748, 0.33714969, 0.52237785, 0.70806414, 0.89744559];
const GENTLE = [0.07022406, 0.28508628, 0.68454136];

/** Every second all-pass of a half-band filter, from the first or from the second. */
function branch(dsp: FilterDsp, input: Value, filter: readonly number[], first: 0 | 1): Value {
  let [signal, last] = [input, dsp.previous(input)];
  for (const coefficient of filter.filter((_, index) => index % 2 === first)) {
    const out = dsp.state();
    [signal, last] = [out.set(signal.sub(out).mul(coefficient).add(last)), out];
  }
  return signal;
}

/**
 * Runs a part of a recipe at 2, 4 or 8 times the sample rate, so that the harmonics that it makes are
 * filtered out and do not fold back. `work` keeps its states in `fast`, whose `sampleRate` is the higher one.
 * The filters delay by a few samples, so mix in any dry signal within `work`.
 */
export function oversample(
  dsp: FilterDsp,
  input: Value,
  factor: 2 | 4 | 8,
  work: (input: Value, fast: FilterDsp) => Value,
): Value {
  if (![2, 4, 8].includes(factor))
    throw new RangeError(`Oversampling is by 2, 4 or 8, and not by ${factor}.`);
  const atRate = (slow: FilterDsp, signal: Value, left: number): Value => {
    if (left === 1) return work(signal, slow);
    const filter = left === factor ? STEEP : GENTLE;
    const doubled = [branch(slow, signal, filter, 0), branch(slow, signal, filter, 1)];
    const [early = signal, late = signal] = inSteps(slow, doubled, (half, fast) =>
      atRate(fast, half, left / 2),
    );
    return branch(slow, late, filter, 0)
      .add(branch(slow, early, filter, 1))
      .mul(0.5);
  };
  return atRate(dsp, input, factor);
}
