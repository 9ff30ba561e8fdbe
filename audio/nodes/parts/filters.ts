import type { FilterDsp } from '../../dsp/tools/in-steps.ts';
import type { Operand, Value } from '../../dsp/value.ts';

/** Just short of half the sample rate, where the tangent has its pole. */
const HIGHEST_CUTOFF = 0.49;

/**
 * The gain of a trapezoidal integrator, such that a filter made of them has its cutoff just where it is
 * asked for: tan(π · cutoff / rate), by a Padé approximant.
 */
export function integratorGain(cutoff: Value, { sampleRate }: Pick<FilterDsp, 'sampleRate'>): Value {
  const x = cutoff.mul(Math.PI / sampleRate).clamp(0, Math.PI * HIGHEST_CUTOFF);
  const square = x.mul(x);
  const above = square.sub(105).mul(square).add(945).mul(x);
  return above.div(square.mul(15).sub(420).mul(square).add(945));
}

/** 6 dB an octave. `gain` comes from `integratorGain`. */
function onePole(dsp: FilterDsp, input: Value, gain: Value): Value {
  const memory = dsp.state();
  const step = input.sub(memory).mul(gain.div(gain.add(1)));
  const out = memory.add(step);
  memory.set(out.add(step));
  return out;
}

export const lowpass = (dsp: FilterDsp, input: Value, hertz: Operand): Value =>
  onePole(dsp, input, integratorGain(dsp.value(hertz), dsp));

export const highpass = (dsp: FilterDsp, input: Value, hertz: Operand): Value =>
  input.sub(lowpass(dsp, input, hertz));

export const blockDc = (dsp: FilterDsp, input: Value): Value => highpass(dsp, input, 8);

export interface Bands {
  readonly low: Value;
  readonly band: Value;
  readonly high: Value;
}

/** 12 dB an octave, and stable however fast it is swept. `gain` comes from `integratorGain`, and `damping` is 1 / Q. */
export function stateVariable(dsp: FilterDsp, input: Value, gain: Value, damping: Operand): Bands {
  const [first, second] = [dsp.state(), dsp.state()];
  // Two integrators in a loop, solved for this very sample, so that the loop has no delay to detune it.
  const scale = dsp.value(1).div(gain.add(damping).mul(gain).add(1));
  const band = input.sub(second).mul(gain).add(first).mul(scale);
  const rise = band.mul(gain);
  const low = second.add(rise);
  first.set(band.add(band).sub(first));
  second.set(low.add(rise));
  return { low, band, high: input.sub(band.mul(damping)).sub(low) };
}

/** 6 dB an octave on each side of `hertz`, where its gain is 1. */
export function bandpass(dsp: FilterDsp, input: Value, hertz: Operand, q: Operand): Value {
  const damping = dsp.value(1).div(q);
  return stateVariable(dsp, input, integratorGain(dsp.value(hertz), dsp), damping).band.mul(damping);
}

/** An elliptic low-pass of the sixth order: each section's frequency, damping, and the frequency of its notch. */
const ELLIPTIC = [
  [0.5756, 1.5366, 4.137],
  [0.8833, 0.5075, 1.6665],
  [1.0261, 0.1145, 1.3303],
] as const;

/** Flat within 0.2 dB up to `hertz`, and 50 dB down from a third above that, or sooner near the top. */
export function steepLowpass(dsp: FilterDsp, input: Value, hertz: Operand = 16_000): Value {
  const edge = integratorGain(dsp.value(hertz).min(0.42 * dsp.sampleRate), dsp);
  return ELLIPTIC.reduce((sound, [frequency, damping, notch]) => {
    const { low, high } = stateVariable(dsp, sound, edge.mul(frequency), damping);
    return low.add(high.mul((frequency / notch) ** 2));
  }, input);
}

/** The pole of a filter that loses `loss` × ω² nepers at ω radians a sample, as air and strings do. */
export const poleForLoss = (loss: Value): Value => {
  const root = loss.mul(8).add(1).sqrt();
  return root.sub(1).div(root.add(1));
};

/** What `absorb` does to a sine of `omega` radians a sample: its gain, and its delay in samples. */
export function absorbLag(pole: Value, omega: Value): Record<'gain' | 'lag', Value> {
  const [real, imaginary] = [omega.cos().mul(pole).oneMinus(), omega.sin().mul(pole)];
  return {
    gain: pole.oneMinus().div(real.mul(real).add(imaginary.mul(imaginary)).sqrt()),
    lag: imaginary.div(real).atan().div(omega),
  };
}

/** A lowpass given by its pole, which at 0 lets everything through. */
export function absorb(dsp: FilterDsp, input: Value, pole: Value): Value {
  const last = dsp.state();
  return last.set(input.mix(last, pole));
}
