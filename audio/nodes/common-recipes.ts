import type { Dsp } from '../dsp/dsp.ts';
import type { Operand, Value } from '../dsp/value.ts';

export const transposed = (hertz: Operand, semitones: Value): Value =>
  semitones
    .mul(1 / 12)
    .exp2()
    .mul(hertz);

/** Just short of half the sample rate, where the tangent has its pole. */
const HIGHEST_CUTOFF = 0.49;

/**
 * The gain of a trapezoidal integrator, such that a filter made of them has its cutoff just where it is
 * asked for: tan(π · cutoff / rate), by a Padé approximant.
 */
export function integratorGain(cutoff: Value, { sampleRate }: Pick<Dsp, 'sampleRate'>): Value {
  const x = cutoff.mul(Math.PI / sampleRate).clamp(0, Math.PI * HIGHEST_CUTOFF);
  const square = x.mul(x);
  const above = square.sub(105).mul(square).add(945).mul(x);
  return above.div(square.mul(15).sub(420).mul(square).add(945));
}
