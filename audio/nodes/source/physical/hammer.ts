import { defineNode } from '../../../define-node.ts';
import type { Value } from '../../../dsp/value.ts';
import { audibleHertz, decayTime, loudness, share } from '../../common-params.ts';
import { type AnyDsp, declick, SIXTY_DB, samplesSince } from '../../parts/envelopes.ts';
import { absorb, absorbLag, poleForLoss } from '../../parts/filters.ts';
import { transposed, velocityOf } from '../../parts/notes.ts';
import { readTuned } from '../../parts/tuned-delay.ts';
import { damped, isRinging, mallet } from './mallet.ts';

const LOWEST_HERTZ = 16;
const SHORTEST_PERIOD = 7;
const ALLPASSES = 3;
/** Nepers a second that a partial loses for each hertz squared, at half brightness. */
const STRING_LOSS = 4e-7;
/** The hammer strikes this far along the string, which weakens the eighth harmonic and its multiples. */
const STRIKE_POINT = 0.12;
/** Each string's side of the unison, its share of the decay time, and its level. The first is the prompt sound, and the second the long one after it. */
const STRINGS = [
  [0.3, 0.3, 0.7],
  [-0.7, 1, 0.3],
] as const;

interface Wire {
  readonly hertz: Value;
  readonly decay: Value;
  /** Nepers a second that the fundamental loses to what dulls the string. */
  readonly dullness: Value;
  /** The B of f(n) = n · f · √(1 + B · n²). */
  readonly inharmonicity: Value;
  readonly rings: Value;
  /** Samples since the blow. */
  readonly age: Value;
}

/** A delay of one cycle that feeds itself. All-passes let the highs round sooner, as in a stiff wire. */
function vibrate(
  dsp: AnyDsp,
  push: Value,
  { hertz, decay, dullness, inharmonicity, rings, age }: Wire,
): Value {
  const period = dsp.value(dsp.sampleRate).div(hertz);
  const omega = hertz.mul((2 * Math.PI) / dsp.sampleRate);
  const loss = dsp.value(SIXTY_DB).div(decay.mul(hertz));
  const pole = poleForLoss(dullness.div(hertz).min(loss.mul(0.9)).div(omega.pow(2)));
  const { gain, lag } = absorbLag(pole, omega);

  // An all-pass that delays 0 Hz by d samples delays ω by (d³ − d) · ω² / 12 less.
  const wanted = inharmonicity
    .mul(period)
    .mul(6 / ALLPASSES)
    .div(omega.pow(2));
  const delay = wanted
    .add(1)
    .pow(1 / 3)
    .min(period.mul(0.4 / ALLPASSES))
    .max(1);
  const coefficient = delay.oneMinus().div(delay.add(1));
  const stiffLag = omega
    .mul(0.5)
    .tan()
    .mul(delay)
    .atan()
    .mul(2 * ALLPASSES)
    .div(omega);

  const line = dsp.delayLine(dsp.sampleRate / LOWEST_HERTZ);
  const trip = period.sub(lag).sub(stiffLag);
  // What the line still holds of the last note would ring on at the new pitch, so one trip goes unheard.
  let wave = absorb(dsp, readTuned(dsp, line, trip, hertz, age.ge(trip.sub(2))), pole);
  for (let stage = 0; stage < ALLPASSES; stage++) {
    const held = dsp.state();
    const turned = wave.mul(coefficient).add(held);
    held.set(wave.sub(turned.mul(coefficient)));
    wave = turned;
  }
  const sound = wave.mul(loss.neg().exp().div(gain).min(1).mul(rings)).add(push);
  line.write(sound);
  return sound;
}

export const hammer = defineNode({
  type: 'hammer',
  title: 'Hammered string',
  family: 'source',
  help: 'A pair of stiff strings under a felt hammer, as in a piano or a dulcimer: a waveguide physical model.',
  keywords: ['struck string', 'waveguide', 'physical model'],
  inputs: { pitch: 'pitch', gate: 'gate', velocity: 'control' },
  outputs: { out: 'audio' },
  params: {
    frequency: audibleHertz(440),
    decay: {
      ...decayTime(9, 0.1, 40),
      help: 'How long A4 takes to fall by 60 dB. Lower notes ring for longer.',
    },
    hardness: { ...share(0.5), help: 'Of the hammer. A harder blow is brighter too.' },
    brightness: { ...share(0.5), help: 'How long the overtones last.' },
    stiffness: { ...share(0.5), help: "How sharp the overtones are. At 0.5 they are like a piano's." },
    detune: {
      default: 1.2,
      min: 0,
      max: 30,
      unit: 'cents',
      taper: 'square',
      help: 'Between the two strings.',
    },
    mute: { ...share(0.8), help: 'How firmly the strings are stopped when the gate closes.' },
    level: loudness(0.4),
  },
  modular(
    { pitch, gate, velocity, frequency, decay, hardness, brightness, stiffness, detune, mute, level },
    dsp,
  ) {
    const hit = dsp.rising(gate);
    const force = dsp.hold(velocityOf(dsp, velocity), hit).min(2);
    const note = transposed(frequency, pitch).clamp(LOWEST_HERTZ, dsp.sampleRate / SHORTEST_PERIOD);
    const height = note.div(440);
    const age = samplesSince(dsp, hit, dsp.sampleRate / LOWEST_HERTZ);
    const time = damped(decay.mul(height.pow(-0.6).min(3)), gate, mute);
    const rings = isRinging(dsp, hit, time);

    // Felt stiffens as it is pressed, so a harder blow is a shorter one.
    const corner = hardness.clamp(0, 1).mul(3).add(force.mul(2.2)).exp2().mul(height.pow(0.45).mul(95));
    // This area gives a pulse train of the same power at every pitch and hardness.
    const area = corner
      .mul(note)
      .pow(-0.5)
      .mul(note.div(corner).pow(2).add(1))
      .mul(force.mul(0.5 * dsp.sampleRate));
    const blow = mallet(dsp, hit, area, corner);
    const toEnd = dsp.delayLine((STRIKE_POINT * dsp.sampleRate) / LOWEST_HERTZ);
    toEnd.write(blow);
    const push = blow.sub(toEnd.read(dsp.value(STRIKE_POINT * dsp.sampleRate).div(note), 'linear'));

    const wire = {
      dullness: brightness.clamp(0, 1).sub(0.5).mul(-8).exp2().mul(STRING_LOSS).mul(note.pow(2)),
      inharmonicity: height.pow(1.3).mul(7e-4).add(1e-4).mul(stiffness.clamp(0, 1).mul(2).pow(2)),
      rings,
      age,
    };
    const strings = STRINGS.map(([side, ring, weight]) => {
      const hertz = transposed(note, detune.clamp(-100, 100).mul(side / 100));
      return vibrate(dsp, push, { ...wire, hertz, decay: time.mul(ring) }).mul(weight);
    });
    return { out: declick(dsp, dsp.sum(strings), hit).mul(level) };
  },
});
