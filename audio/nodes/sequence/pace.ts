// How fast a clock goes. A clock or a song says so itself, and any other source of pulses is measured.
import type { Value } from '../../dsp/value.ts';
import { type AnyDsp, NEVER, samplesSince } from '../parts/envelopes.ts';

/** In samples. Both lengths are 0 for as long as they are not known. */
export interface Pace {
  /** Since the last tick. */
  readonly age: Value;
  /** The length of the step that has begun. Under swing, long and short ones take turns. */
  readonly step: Value;
  /** The mean length of a step. A pause is no part of it. */
  readonly period: Value;
  /** 1 from when the clock stops until its next tick. */
  readonly hasStopped: Value;
}

/** A clock has stopped once it has missed so many pulses. Rhythms with rests in them serve as clocks too. */
const MISSED_PULSES = 4;
/** The same in seconds, for a clock that has ticked only once. */
const LONGEST_FIRST_STEP = 4;
/** A step that differs by no more than this share from the one before last is in time. */
const IN_TIME = 0.1;

function measure(dsp: AnyDsp, tick: Value, age: Value): Omit<Pace, 'age'> {
  const elapsed = dsp.previous(age.lt(NEVER).select(age.add(1), 0));
  const [wasLast, wasEarlier, wasInTime, known] = [dsp.state(), dsp.state(), dsp.state(), dsp.state()];
  const last = wasLast.set(tick.select(elapsed, wasLast));
  const earlier = wasEarlier.set(tick.select(wasLast, wasEarlier));

  // Two steps together are free of swing. If both were in time, neither was a pause.
  const isInTime = elapsed.sub(wasEarlier).abs().le(elapsed.mul(IN_TIME));
  wasInTime.set(tick.select(isInTime, wasInTime));
  const isSecondTooLong = known.gt(0).and(elapsed.gt(known.mul(MISSED_PULSES)));
  const isTrusted = wasEarlier.select(isInTime.and(wasInTime), isSecondTooLong.not());
  const period = known.set(tick.and(isTrusted).select(earlier.select(earlier.mix(last, 0.5), last), known));

  const patience = period.select(period.mul(MISSED_PULSES), LONGEST_FIRST_STEP * dsp.sampleRate);
  // Under swing, the step that has begun is as long as the one before last.
  const step = earlier.gt(0).and(earlier.le(patience)).select(earlier, period);
  return { step, period, hasStopped: age.gt(patience) };
}

/** Of what is cabled to the input `clock`. `tick` is 1 in the sample in which a pulse begins. */
export function paceOf(dsp: AnyDsp, tick: Value): Pace {
  // Both ways make their states, and one is then left out, so that a new cable leaves all later states in place.
  const age = samplesSince(dsp, tick);
  const measured = measure(dsp, tick, age);
  const timing = dsp.timingAt('clock');
  const { step, period } = timing ?? measured;
  const isRunning = dsp.state();
  const told = {
    step: dsp.hold(step, tick),
    period: dsp.hold(1, tick).select(period, 0),
    hasStopped: isRunning.set(tick.or(isRunning.and(step.gt(0)))).not(),
  };
  return { age, ...(timing ? told : measured) };
}

/** Open for a share of each step. Until the step's length is known, it follows the clock. */
export function openFor(dsp: AnyDsp, { step }: Pace, clock: Value, share: Value): Value {
  // Counting down, and not up, lets the node rest from the end of a note until the next.
  const left = dsp.state();
  const isOpen = left.set(dsp.rising(clock).select(step.mul(share).max(1), left.sub(1).max(0))).gt(0);
  return step.select(isOpen, clock.isHigh());
}
