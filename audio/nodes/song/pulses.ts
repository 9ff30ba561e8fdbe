import { countPort } from '../../../graph/implicit/implicit.ts';
import type { Value } from '../../dsp/value.ts';
import type { AnyDsp } from '../parts/envelopes.ts';
import { preciseBeat, type SongTime } from './song-time.ts';

export const STEPS_PER_BEAT = {
  '1/2': 0.5,
  '1/4': 1,
  '1/8': 2,
  '1/8 triplet': 3,
  '1/16': 4,
  '1/16 triplet': 6,
  '1/32': 8,
};
export const TICKS_PER_BEAT = 24;

/** More than a fraction loses to single precision, so that a seek to a triplet lands on it. */
const NUDGE = 1e-7;

interface Pulse {
  readonly gate: Value;
  /** Which pulse of the song it is, from 1. */
  readonly count: Value;
}

export const PULSE_PORTS = ['out', 'beat', 'bar', 'ticks'] as const;
type PulsePort = (typeof PULSE_PORTS)[number];

/** A clock's outputs, cut from the song's position, so that they are right wherever it has jumped to, with their counts. */
export function songPulses(
  dsp: AnyDsp,
  time: SongTime,
  stepsPerBeat: number,
  swing: Value,
): Record<PulsePort, Value> {
  const beat = preciseBeat(time).add(NUDGE);
  const pulse = (isHigh: Value, index: Value): Pulse => ({
    gate: isHigh.and(time.playing),
    count: dsp.hold(index.add(1).single(), time.playing),
  });
  const evenly = (count: Value): Pulse => pulse(count.fract().lt(0.5), count.floor());

  // Steps go in pairs. Swing moves the second, and each is open for half of what it gets.
  const steps = beat.mul(stepsPerBeat);
  const inPair = steps.mod(2);
  const second = swing.clamp(0, 0.9).precise().add(1);
  const isSecond = inPair.ge(second);
  const isOpen = inPair.lt(isSecond.select(second.mix(2, 0.5), second.mul(0.5)));
  const pulses = {
    out: pulse(isOpen, steps.sub(inPair).round().add(isSecond)),
    beat: evenly(beat),
    bar: pulse(time.bar.fraction.lt(0.5), time.bar.whole),
    ticks: evenly(beat.mul(TICKS_PER_BEAT)),
  };
  const ports = Object.entries(pulses).flatMap(([port, { gate, count }]) => [
    [port, gate],
    [countPort(port), count],
  ]);
  return Object.fromEntries(ports);
}
