import { defineNode } from '../../../define-node.ts';
import type { Value } from '../../../dsp/value.ts';
import { audibleHertz, decayTime, loudness, share } from '../../common-params.ts';
import { type AnyDsp, declick, SIXTY_DB, samplesSince, smooth } from '../../parts/envelopes.ts';
import { absorb, absorbLag, blockDc, lowpass, poleForLoss } from '../../parts/filters.ts';
import { whiteNoise } from '../../parts/noise.ts';
import { transposed, velocityOf } from '../../parts/notes.ts';
import { readTuned } from '../../parts/tuned-delay.ts';
import { damped, isRinging } from './mallet.ts';

const LOWEST_HERTZ = 16;
const SHORTEST_PERIOD = 5;
/** Nepers a second that a partial loses for each hertz squared, at half brightness. */
const STRING_LOSS = 1.2e-6;
const FRET_SECONDS = 0.03;
/** The noise of the finger, beside the clean pluck. */
const SCRAPE = 0.25;

interface Loop {
  /** The samples of delay that, with the filter's own, make one cycle. */
  readonly trip: Value;
  readonly pole: Value;
  readonly feedback: Value;
}

/** A string is a delay of one cycle that feeds itself through a lowpass, so that its highs die first. */
function tuneLoop(dsp: AnyDsp, hertz: Value, decay: Value, brightness: Value): Loop {
  const omega = hertz.mul((2 * Math.PI) / dsp.sampleRate);
  const lossPerTrip = dsp.value(SIXTY_DB).div(decay.max(0.001).mul(hertz));
  const dullness = brightness.sub(0.5).mul(-8).exp2().mul(STRING_LOSS).mul(hertz);
  // The filter may not take more from the fundamental than the decay allows, or high notes would only tick.
  const pole = poleForLoss(dullness.min(lossPerTrip.mul(0.9)).div(omega.mul(omega)));

  // It also weakens and delays the fundamental. Making up for both keeps the decay true and the string in tune.
  const { gain: weakening, lag } = absorbLag(pole, omega);
  return {
    trip: dsp.value(dsp.sampleRate).div(hertz).sub(lag),
    pole,
    feedback: lossPerTrip.neg().exp().div(weakening).min(1),
  };
}

export const pluck = defineNode({
  type: 'pluck',
  family: 'source',
  help: 'A plucked string, as of a guitar, harp or bass: a Karplus-Strong physical model.',
  inputs: { pitch: 'pitch', gate: 'gate', velocity: 'control' },
  outputs: { out: 'audio' },
  params: {
    frequency: audibleHertz(440),
    decay: decayTime(3, 0.05, 30),
    brightness: share(0.5),
    position: {
      default: 0.18,
      min: 0.03,
      max: 0.5,
      help: 'Where it is plucked: thin by the bridge, hollow in the middle.',
    },
    mute: { ...share(0), help: 'How firmly the string is stopped when the gate closes.' },
    level: loudness(0.4),
  },
  modular({ pitch, gate, velocity, frequency, decay, brightness, position, mute, level }, dsp) {
    const { sampleRate } = dsp;
    const hit = dsp.rising(gate);
    // A ringing string slides to a new pitch, as a jump in its length would click.
    const fretted = smooth(dsp, pitch, FRET_SECONDS, hit);
    const hertz = transposed(frequency, fretted).clamp(LOWEST_HERTZ, sampleRate / SHORTEST_PERIOD);
    const time = damped(decay, gate, mute);
    const { trip, pole, feedback } = tuneLoop(dsp, hertz, time, brightness);

    // A string pulled aside and let go pushes on its bridge with a pulse wave. One cycle of it replaces the last note.
    const age = samplesSince(dsp, hit, sampleRate / LOWEST_HERTZ);
    const along = age.mul(hertz).div(sampleRate);
    const force = dsp.hold(velocityOf(dsp, velocity), hit);
    const pulse = (): Value => along.lt(position).sub(position).add(whiteNoise(dsp).mul(SCRAPE)).mul(force);
    const hardness = brightness.mul(4).add(force.mul(2)).exp2().mul(hertz.mul(0.25).add(150));
    const rings = isRinging(dsp, hit, time);
    const finger = lowpass(dsp, dsp.rarely(along.lt(1).mul(rings), pulse), hardness);

    const string = dsp.delayLine(sampleRate / LOWEST_HERTZ);
    const isBack = age.ge(trip).mul(rings);
    const returning = readTuned(dsp, string, trip, hertz, isBack);
    const wave = absorb(dsp, returning, pole).mul(feedback).mul(isBack).add(finger);
    string.write(wave);
    return { out: blockDc(dsp, declick(dsp, wave, hit)).mul(level) };
  },
});
