import type { NumberParam } from '../../../graph/node-spec.ts';
import type { Operand, Value } from '../../dsp/value.ts';
import { type AnyDsp, NEVER, samplesSince } from '../parts/envelopes.ts';

export const MAX_STEPS = 64;

/** The velocity of a step with no accent. */
export const UNACCENTED = 0.7;

export const clockInputs = { clock: 'gate', reset: 'gate' } as const;

export const stepCount = (initial: number, min = 1): NumberParam => ({
  default: initial,
  min,
  max: 32,
  step: 1,
});

export const noteLength: NumberParam = {
  default: 0.5,
  min: 0.05,
  max: 1,
  help: 'How much of its step a note lasts.',
};

export interface Clocked {
  readonly clock: Value;
  readonly reset: Value;
}

export interface Steps {
  /** 1 in the sample in which a step begins. */
  readonly tick: Value;
  /** From 0. It is -1 until the first tick. */
  readonly index: Value;
}

/** Counts round `length` steps. The first tick plays the first step, as does the one at or after a reset. */
export function countSteps(dsp: AnyDsp, { clock, reset }: Clocked, length: Operand): Steps {
  const tick = dsp.rising(clock);
  const upcoming = dsp.state();
  const next = dsp.rising(reset).or(upcoming.ge(length)).select(0, upcoming);
  upcoming.set(next.add(tick));
  return { tick, index: dsp.hold(next, tick, -1) };
}

/** A gate that is still open at `trigger` closes for that one sample, so that what follows hears a new note. */
export function retrigger(dsp: AnyDsp, gate: Value, trigger: Value): Value {
  const out = dsp.state();
  return out.set(gate.and(trigger.and(out).not()));
}

export interface Pace {
  /** Samples since the last tick. */
  readonly age: Value;
  /** The samples between the last two ticks, or 0 until there have been two. */
  readonly last: Value;
  /** The same, one tick earlier. Under swing, it is as long as the step that has just begun. */
  readonly earlier: Value;
}

export function paceOf(dsp: AnyDsp, tick: Value): Pace {
  const age = samplesSince(dsp, tick);
  const elapsed = dsp.previous(age.lt(NEVER).select(age.add(1), 0));
  const last = dsp.hold(elapsed, tick);
  return { age, last, earlier: dsp.hold(dsp.previous(last), tick) };
}

/** Open for a share of each step. Until the pace is known, it follows the clock. */
export function openFor(dsp: AnyDsp, clock: Value, tick: Value, share: Value): Value {
  const { age, last, earlier } = paceOf(dsp, tick);
  const step = earlier.select(earlier, last);
  return step.select(age.lt(step.mul(share).max(1)), clock.isHigh());
}
