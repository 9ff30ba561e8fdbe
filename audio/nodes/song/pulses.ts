import type { Operand, Value } from '../../dsp/value.ts';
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

/** Below any tempo. The rate is 0 while an outside clock stands still, where a step would have no end. */
const SLOWEST_RATE = 1e-12;

/** Steps go in pairs. Swing moves the second, and each is open for half of what it gets. */
export function swung(steps: Value, swing: Value): Record<'isOpen' | 'index' | 'length', Value> {
  const inPair = steps.mod(2);
  const lateness = swing.clamp(0, 0.9);
  const second = lateness.precise().add(1);
  const isSecond = inPair.ge(second);
  return {
    isOpen: inPair.lt(isSecond.select(second.mix(2, 0.5), second.mul(0.5))),
    index: steps.sub(inPair).round().add(isSecond),
    length: isSecond.select(lateness.oneMinus(), lateness.add(1)),
  };
}

/** A clock's outputs, cut from the song's position, so that they are right wherever it has jumped to. */
export function songPulses(
  dsp: AnyDsp,
  time: SongTime,
  stepsPerBeat: number,
  swing: Value,
): Record<'out' | 'beat' | 'bar' | 'ticks', Value> {
  const beat = preciseBeat(time).add(NUDGE);
  const samplesPerBeat = dsp.value(1).div(time.rate.max(SLOWEST_RATE));
  const pulse = (output: string, beats: Operand, isHigh: Value, index: Value, length: Operand = 1): Value => {
    const period = samplesPerBeat.mul(beats);
    dsp.announce(output, {
      period,
      step: time.playing.select(period.mul(length), 0),
      count: dsp.hold(index.add(1).single(), time.playing),
      isSong: dsp.value(1),
    });
    return isHigh.and(time.playing);
  };
  const evenly = (output: string, perBeat: number): Value => {
    const pulses = beat.mul(perBeat);
    return pulse(output, 1 / perBeat, pulses.fract().lt(0.5), pulses.floor());
  };

  const { isOpen, index, length } = swung(beat.mul(stepsPerBeat), swing);
  return {
    out: pulse('out', 1 / stepsPerBeat, isOpen, index, length),
    beat: evenly('beat', 1),
    bar: pulse('bar', time.beatsInBar, time.bar.fraction.lt(0.5), time.bar.whole),
    ticks: evenly('ticks', TICKS_PER_BEAT),
  };
}
