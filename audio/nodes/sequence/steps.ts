import type { NumberParam } from '../../../graph/node-spec.ts';
import type { Operand, Value } from '../../dsp/value.ts';
import type { AnyDsp } from '../parts/envelopes.ts';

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

/** Which pulse the clock has reached, from 1. It is 0 for a clock that does not say. */
const pulseCount = (dsp: AnyDsp): Value => dsp.timingAt('clock')?.count ?? dsp.value(0);

/**
 * 1 in the sample in which the clock is at some other pulse than the next: a song has jumped, or this node
 * has been cabled to a clock that was running already.
 */
export function hasJumped(dsp: AnyDsp, { clock }: Clocked): Value {
  const [count, tick] = [pulseCount(dsp), dsp.rising(clock)];
  const seeks = count.ne(dsp.previous(count).add(tick));
  const joins = tick.and(dsp.previous(dsp.hold(count, tick)).eq(0));
  return count.gt(0).and(dsp.timingAt('clock')?.isSong.select(seeks, joins) ?? 0);
}

/**
 * Counts round `length` steps. The first tick plays the first step, as does the one at or after a reset.
 * After a jump, it is on the step that it would have reached from the clock's start.
 */
export function countSteps(dsp: AnyDsp, inputs: Clocked, length: Operand, jumps?: Value): Steps {
  const tick = dsp.rising(inputs.clock);
  const [upcoming, index] = [dsp.state(), dsp.state(-1)];
  const resets = dsp.rising(inputs.reset);
  const lands = jumps ?? hasJumped(dsp, inputs);
  const inTurn = upcoming.ge(length).select(0, upcoming);
  const next = resets.select(0, lands.select(pulseCount(dsp).sub(1).mod(length), inTurn));
  const moves = lands.select(1, tick);
  upcoming.set(next.add(moves));
  return { tick, moves, index: index.set(moves.select(next, index)) };
}

/** A gate that is still open at `trigger` closes for that one sample, so that what follows hears a new note. */
export function retrigger(dsp: AnyDsp, gate: Value, trigger: Value): Value {
  const out = dsp.state();
  return out.set(gate.and(trigger.and(out).not()));
}
