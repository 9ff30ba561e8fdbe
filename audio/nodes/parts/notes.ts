import type { Dsp } from '../../dsp/dsp.ts';
import type { Operand, Value } from '../../dsp/value.ts';

export const transposed = (hertz: Operand, semitones: Value): Value =>
  semitones
    .mul(1 / 12)
    .exp2()
    .mul(hertz);

export const gainOf = (decibels: Value): Value => decibels.mul(Math.LN10 / 20).exp();

/** With no cable, every note is at full force. */
export const velocityOf = (dsp: Pick<Dsp<never, 'velocity'>, 'connected'>, velocity: Value): Operand =>
  dsp.connected('velocity') ? velocity.max(0) : 1;

/** Pitches count from A, and octaves from C. */
export const C_TO_A = 9;
