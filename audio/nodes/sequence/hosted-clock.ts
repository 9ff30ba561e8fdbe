// A clock in an export. Once the host has given its transport, the pulses are cut from that, as from a song.
import type { Dsp, Timing } from '../../dsp/dsp.ts';
import type { Value } from '../../dsp/value.ts';
import type { StandIn } from '../../node-type.ts';
import { isFirstSample } from '../parts/envelopes.ts';
import { isCabled } from '../parts/implicit.ts';
import { ROUNDING } from '../song/playhead.ts';
import { STEPS_PER_BEAT, songPulses } from '../song/pulses.ts';
import { positionOf, preciseBeat, type SongTime } from '../song/song-time.ts';

interface Inputs {
  readonly follow: boolean;
  readonly step: keyof typeof STEPS_PER_BEAT;
  readonly swing: Value;
}

/** It reads the same live values as a song, and keeps step with one to the sample. */
function hostTime(dsp: Dsp, beatsInBar: number): SongTime {
  const [next, wasUnderWay] = [dsp.preciseState(), dsp.state()];
  const jumped = dsp.live('seeks').ne(dsp.previous(dsp.live('seeks')));
  const target = preciseBeat({ whole: dsp.live('seek-whole'), fraction: dsp.live('seek-fraction') });
  const beat = jumped.select(target, next);
  const rests = jumped.and(isFirstSample(dsp).not());
  const isMoving = dsp.live('pause').or(rests).not();
  const isUnderWay = jumped.not().and(wasUnderWay);
  wasUnderWay.set(isMoving.or(isUnderWay));
  const rate = dsp
    .live('tempo')
    .precise()
    .div(60 * dsp.sampleRate);
  const samples = isMoving.select(isUnderWay.select(1, dsp.value(1 + ROUNDING).precise()), 0);
  next.set(beat.add(samples.mul(rate)));
  return {
    ...positionOf(beat),
    bar: positionOf(beat.div(beatsInBar)),
    beatsInBar: dsp.value(beatsInBar),
    rate: rate.single(),
    playing: isMoving.and(dsp.setting(({ run }) => Number(run))),
    jumped,
  };
}

/** `dsp`, with what is announced going into `timings`. */
const overhearing = (dsp: Dsp, timings: Map<string, Timing>): Dsp =>
  new Proxy(dsp, {
    get(target, name) {
      const member = Reflect.get(target, name);
      if (name === 'announce') return (output: string, timing: Timing) => timings.set(output, timing);
      return typeof member === 'function' ? member.bind(target) : member;
    },
  });

export const hostedClock = (own: StandIn, beatsInBar: number): StandIn => ({
  modular(inputs: Inputs, dsp) {
    if (inputs.follow && isCabled(dsp, 'song-playing')) return own.modular(inputs as never, dsp);
    const [freeTimings, ledTimings] = [new Map<string, Timing>(), new Map<string, Timing>()];
    const free = own.modular(inputs as never, overhearing(dsp, freeTimings));
    const time = hostTime(dsp, beatsInBar);
    const led = songPulses(overhearing(dsp, ledTimings), time, STEPS_PER_BEAT[inputs.step], inputs.swing);
    const isLed = dsp.live('seeks').or(dsp.live('pause'));
    for (const [output, timing] of ledTimings) {
      const either = (field: keyof Timing): Value =>
        isLed.select(timing[field], freeTimings.get(output)?.[field] ?? 0);
      dsp.announce(output, {
        step: either('step'),
        period: either('period'),
        count: either('count'),
        isSong: isLed,
      });
    }
    return Object.fromEntries(
      Object.entries(led).map(([output, gate]) => [output, isLed.select(gate, free[output] as Value)]),
    );
  },
});
