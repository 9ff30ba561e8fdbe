import { defineNode } from '../../../define-node.ts';
import { decayTime, hertz, loudness } from '../../common-params.ts';
import { samplesSince, strike } from '../../parts/envelopes.ts';
import { bandpass, highpass } from '../../parts/filters.ts';
import { whiteNoise } from '../../parts/noise.ts';
import { velocityOf } from '../../parts/notes.ts';

/** Hands that do not quite agree. The last clap has the room's tail. */
const HANDS = 4;

export const clap = defineNode({
  type: 'clap',
  family: 'source',
  help: 'A handclap: a few quick bursts of noise, and the ring of the room.',
  keywords: ['handclap', 'drum'],
  inputs: { gate: 'gate', velocity: 'control' },
  outputs: { out: 'audio' },
  params: {
    tone: hertz(1200, 500, 4000),
    decay: decayTime(0.35, 0.05, 2),
    spread: {
      default: 0.01,
      min: 0.002,
      max: 0.03,
      unit: 's',
      taper: 'log',
      help: 'The time between the bursts.',
    },
    level: loudness(0.5),
  },
  modular({ gate, velocity, tone, decay, spread, level }, dsp) {
    const hit = dsp.rising(gate);
    const force = dsp.hold(velocityOf(dsp, velocity), hit);
    const gap = dsp.hold(spread.max(0.001).mul(dsp.sampleRate), hit, 1);
    const hand = samplesSince(dsp, hit, dsp.sampleRate).div(gap).floor().min(HANDS);
    const claps = hit.or(hand.gt(dsp.previous(hand)).and(hand.lt(HANDS))).and(force);
    const bursts = strike(dsp, claps, spread.mul(2.5), force);
    const room = strike(dsp, claps.and(hand.eq(HANDS - 1)), decay, force.mul(0.55));
    const noise = highpass(dsp, bandpass(dsp, whiteNoise(dsp), tone, 1.6), tone.mul(0.5));
    return { out: noise.mul(5).tanh().mul(bursts.max(room)).mul(level) };
  },
});
