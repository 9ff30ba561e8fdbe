import { countPort } from '../../../graph/implicit/implicit.ts';
import type { Implicit, NumberParam } from '../../../graph/node-spec.ts';
import type { Operand, Value } from '../../dsp/value.ts';
import { type AnyDsp, NEVER, samplesSince } from '../parts/envelopes.ts';
import { implicitValue, isCabled } from '../parts/implicit.ts';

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
  /** The same, and also where the song has jumped into the middle of a step. */
  readonly moves: Value;
  /** From 0. It is -1 until the first tick. */
  readonly index: Value;
}

/** For the types that count a clock's pulses: in a song, they are told which pulse it is. */
export const countsPulses: Implicit = { counted: ['clock'] };

/** Which pulse of the song the clock has reached, from 1. It is 0 for a clock that does not follow a song. */
export const pulseCount = (dsp: AnyDsp, inputs: Clocked): Value =>
  isCabled(dsp, countPort('clock')) ? implicitValue(inputs, countPort('clock')) : dsp.value(0);

/** 1 in the sample in which the song has jumped to some other pulse than the next. */
export function hasJumped(dsp: AnyDsp, inputs: Clocked): Value {
  if (!isCabled(dsp, countPort('clock'))) return dsp.value(0);
  const count = pulseCount(dsp, inputs);
  return count.gt(0).and(count.ne(dsp.previous(count).add(dsp.rising(inputs.clock))));
}

/**
 * Counts round `length` steps. The first tick plays the first step, as does the one at or after a reset.
 * After a jump, it is on the step that it would have reached from the start of the song.
 */
export function countSteps(dsp: AnyDsp, inputs: Clocked, length: Operand, jumps?: Value): Steps {
  const tick = dsp.rising(inputs.clock);
  const [upcoming, index] = [dsp.state(), dsp.state(-1)];
  const resets = dsp.rising(inputs.reset);
  const lands = jumps ?? hasJumped(dsp, inputs);
  const inTurn = upcoming.ge(length).select(0, upcoming);
  const next = resets.select(0, lands.select(pulseCount(dsp, inputs).sub(1).mod(length), inTurn));
  const moves = lands.select(1, tick);
  upcoming.set(next.add(moves));
  return { tick, moves, index: index.set(moves.select(next, index)) };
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
