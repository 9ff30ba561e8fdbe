import type { Value } from '../../../dsp/value.ts';
import type { AnyDsp } from '../../parts/envelopes.ts';

/** The samples on each side that go into a point between two, and so how late the reading is. */
export const TRUE_PEAK_LAG = 12;

/** A sinc under a short window, which keeps it flat nearly up to half the sample rate. */
const weightAt = (distance: number): number =>
  (Math.sin(Math.PI * distance) / (Math.PI * distance)) * (1 - 0.85 * (distance / TRUE_PEAK_LAG) ** 2) ** 2;

/** The height of the wave that a converter would draw through the samples, looked at four times a sample. */
export function truePeak(dsp: AnyDsp, sound: Value): Value {
  const line = dsp.delayLine(2 * TRUE_PEAK_LAG);
  line.write(sound);
  const recent = Array.from({ length: 2 * TRUE_PEAK_LAG }, (_, ago) => line.read(ago, 'none'));
  const pairs = recent.slice(TRUE_PEAK_LAG).map((older, count) => {
    const newer = recent[TRUE_PEAK_LAG - 1 - count] ?? older;
    const [near, far] = [weightAt(count + 0.25), weightAt(count + 0.75)];
    const both = older.add(newer);
    return {
      middle: both.mul(weightAt(count + 0.5)),
      even: both.mul((near + far) / 2),
      odd: older.sub(newer).mul((near - far) / 2),
    };
  });
  const size = (part: 'middle' | 'even' | 'odd'): Value => dsp.sum(pairs.map((pair) => pair[part])).abs();
  // The points at a quarter and at three quarters are the sum and the difference of the even and odd parts.
  return size('even')
    .add(size('odd'))
    .max(size('middle'))
    .max((recent[TRUE_PEAK_LAG] ?? sound).abs());
}
