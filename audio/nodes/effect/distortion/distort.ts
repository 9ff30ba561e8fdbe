import type { FilterDsp } from '../../../dsp/tools/in-steps.ts';
import { oversample } from '../../../dsp/tools/oversample.ts';
import type { Value } from '../../../dsp/value.ts';

/** In samples, to the nearest: how late the oversampling filters let all but the highest frequencies through. */
export const DISTORTION_LATENCY = 4;

/**
 * Bends a signal with next to no aliasing. It works at four times the rate, and `meanBetween` gives the
 * curve's mean from one sample to the next, which weakens the harmonics that would still fold back.
 * The dry signal is mixed in here, as only then is it in phase.
 */
export const distort = (
  dsp: FilterDsp,
  input: Value,
  mix: Value,
  meanBetween: (from: Value, to: Value) => Value,
): Value =>
  oversample(dsp, input, 4, (to, fast) => {
    const from = fast.previous(to);
    return from.mix(to, 0.5).mix(meanBetween(from, to), mix);
  });
