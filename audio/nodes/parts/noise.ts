import type { Value } from '../../dsp/value.ts';
import type { AnyDsp } from './envelopes.ts';

export const USUAL_RATE = 48_000;
/** Holding a value dulls the top octave, and this much of the difference from the last makes up for it. */
const EMPHASIS = 0.09;

/**
 * White noise that is as loud in the audible band at any sample rate. At a higher rate it still takes
 * 48,000 values a second, as more would spread its power above hearing, or need higher peaks.
 */
export function whiteNoise(dsp: AnyDsp): Value {
  const ratio = dsp.sampleRate / USUAL_RATE;
  if (ratio <= 1) return dsp.noise().mul(Math.sqrt(ratio));
  const { wrapped } = dsp.phasor(USUAL_RATE);
  const held = dsp.hold(dsp.noise(), wrapped);
  const before = dsp.hold(dsp.previous(held), wrapped);
  return held.add(held.sub(before).mul(EMPHASIS * (1 - ratio ** -2)));
}
