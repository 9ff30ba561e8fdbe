import type { DelayLine } from '../../dsp/dsp.ts';
import type { Operand, Value } from '../../dsp/value.ts';
import type { AnyDsp } from './envelopes.ts';

/**
 * Reads a delay line in a loop that rings at `hertz`. Interpolation would take some treble on every trip, and
 * cut high notes short, so an all-pass gives the fraction of a sample. It is silent while `isOn` is 0.
 */
export function readTuned(
  dsp: AnyDsp,
  line: DelayLine,
  samples: Value,
  hertz: Value,
  isOn: Operand = 1,
): Value {
  // With a delay of about one sample, the all-pass settles at once when the whole number changes.
  const whole = samples.sub(0.5).floor().max(1);
  const fraction = samples.sub(whole).max(0.1);
  const omega = hertz.mul((2 * Math.PI) / dsp.sampleRate);
  // Thiran's coefficient is exact at 0 Hz, and the last factor moves that point to the note.
  const coefficient = fraction
    .oneMinus()
    .div(fraction.add(1))
    .mul(omega.mul(omega).mul(fraction).div(6).min(0.2).add(1));
  const last = dsp.state();
  const turned = line.read(whole, 'none').sub(last).mul(coefficient);
  return last.set(turned.add(line.read(whole.add(1), 'none')).mul(isOn));
}
