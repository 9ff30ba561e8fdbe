import type { Dsp } from '../../dsp/dsp.ts';
import type { Operand, Value } from '../../dsp/value.ts';

/** What a shared part needs of the builder, whatever the node's ports and parameters. */
export type AnyDsp = Omit<Dsp<never, never>, 'table' | 'setting' | 'decide'>;

/** A decay time is that of a fall by 60 dB, which is this many time constants. */
export const SIXTY_DB = Math.log(1000);

/** What is left after one sample of a fall by 60 dB in `seconds`. */
export const fallPerSample = (dsp: AnyDsp, seconds: Operand): Value =>
  dsp
    .value(-SIXTY_DB / dsp.sampleRate)
    .div(dsp.value(seconds).max(1e-9))
    .exp();

/** 120 dB down. */
const INAUDIBLE = 1e-6;

/** A dying level, which ends at exact zero once it cannot be heard, so that what it shapes can sleep. */
export const untilSilent = (level: Value): Value => level.abs().gt(INAUDIBLE).select(level, 0);

/** Jumps to `peak` at each trigger and dies away, like anything that is struck. */
export function strike(dsp: AnyDsp, trigger: Value, seconds: Operand, peak: Operand = 1): Value {
  const level = dsp.state();
  return level.set(trigger.select(peak, untilSilent(level.mul(fallPerSample(dsp, seconds)))));
}

/** Slides to `target`, and is all but there after `seconds`. While `jump` is true it is there at once. */
export function smooth(dsp: AnyDsp, target: Value, seconds: Operand, jump: Value): Value {
  // Keeping the distance, and not the value, lets single precision arrive exactly.
  const distance = dsp.state();
  const moved = distance.add(dsp.previous(target).sub(target));
  return target.add(distance.set(jump.select(0, moved.mul(fallPerSample(dsp, seconds)))));
}

const MEND_SECONDS = 0.015;

/** For a sound that starts again at `restart`: the old one fades from where it was cut, and so does not click. */
export function declick(dsp: AnyDsp, sound: Value, restart: Value): Value {
  const last = dsp.state();
  return last.set(sound.add(strike(dsp, restart, MEND_SECONDS, last)));
}

/**
 * Samples since `trigger`, which is 0 in that sample. Before the first one it is `NEVER`.
 * A node cannot sleep while it counts, so past `longest` it is `NEVER` again.
 */
export function samplesSince(dsp: AnyDsp, trigger: Value, longest?: number): Value {
  const age = dsp.state(NEVER);
  const next = longest === undefined ? age.add(1) : age.lt(longest).select(age.add(1), NEVER);
  return age.set(trigger.select(0, next));
}

/** So large that single precision cannot add 1 to it. */
export const NEVER = 2 ** 30;

export const isFirstSample = (dsp: AnyDsp): Value => dsp.rising(dsp.value(1));

/** 1 from the first sound at an input until it has been silent for so many samples. */
export function hasHeard(dsp: AnyDsp, sound: Value, samples: number): Value {
  const left = dsp.state();
  return left.set(sound.select(samples, left.sub(1).max(0))).gt(0);
}

/** The phase of an effect's sweep. It waits at 0 after a second of silence, as the effect could not otherwise sleep. */
export const sweepWhileHeard = (dsp: AnyDsp, hertz: Operand, sound: Value): Value =>
  dsp.phasor(hertz, hasHeard(dsp, sound, dsp.sampleRate).not()).phase;
