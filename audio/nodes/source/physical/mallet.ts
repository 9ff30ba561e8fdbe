import type { Operand, Value } from '../../../dsp/value.ts';
import { type AnyDsp, fallPerSample, untilSilent } from '../../parts/envelopes.ts';

const MUTED_DECAY = 0.08;

/**
 * The force of a blow, whose area is `force`. It rises and falls as t·e^(−t/τ), so its spectrum is flat up to
 * `hertz` and falls by 12 dB an octave above: a harder mallet is in touch for less time.
 */
export function mallet(dsp: AnyDsp, hit: Value, force: Operand, hertz: Value): Value {
  const pole = hertz
    .max(1)
    .mul((-2 * Math.PI) / dsp.sampleRate)
    .exp();
  const [first, second] = [dsp.state(), dsp.state()];
  const pushed = first.set(first.mul(pole).add(hit.select(pole.oneMinus().mul(force), 0)));
  return second.set(pushed.mix(second, pole));
}

/** The decay time once a damper has come down on the closing of `gate`, as firmly as `mute` says. */
export function damped(decay: Value, gate: Value, mute: Value): Value {
  const free = decay.max(0.001);
  const muted = free.log2().mix(Math.log2(MUTED_DECAY), mute.clamp(0, 1)).exp2().min(free);
  return gate.isHigh().select(free, muted);
}

/** 1 while something that `force` has set ringing, and that falls by 60 dB in `seconds`, can still be heard. */
export function isRinging(dsp: AnyDsp, force: Value, seconds: Value): Value {
  const level = dsp.state();
  return level.set(untilSilent(level.mul(fallPerSample(dsp, seconds)).max(force.abs()))).ne(0);
}
