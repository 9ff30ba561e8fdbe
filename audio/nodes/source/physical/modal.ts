import { defineNode } from '../../../define-node.ts';
import { audibleHertz, decayTime, loudness, share } from '../../common-params.ts';
import { fallPerSample } from '../../parts/envelopes.ts';
import { transposed, velocityOf } from '../../parts/notes.ts';
import { BODIES, BODY_NAMES } from './bodies.ts';
import { damped, isRinging, mallet } from './mallet.ts';

/** Sound at the input drives the modes as this many blows a second would. */
const INPUT_RATE = 200;
/** Modes fade out from here to half the sample rate. */
const HIGHEST_MODE = 0.45;

export const modal = defineNode({
  type: 'modal',
  family: 'source',
  help: 'A struck bar, bell or skin, made of the modes in which it rings. A sound at its input sets it ringing too.',
  keywords: ['resonator', 'mallet', 'bar', 'membrane', 'physical model'],
  inputs: { pitch: 'pitch', gate: 'gate', velocity: 'control', in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    body: { default: 'marimba', options: BODY_NAMES },
    frequency: audibleHertz(440),
    decay: decayTime(1.5, 0.03, 30),
    hardness: {
      ...share(0.5),
      help: 'From a mallet of wool to one of brass. A harder blow is brighter too.',
    },
    damping: {
      ...share(0.5),
      help: 'How much sooner the overtones die away. At 0.5 it is as in the real thing.',
    },
    mute: { ...share(0), help: 'How firmly it is stopped when the gate closes.' },
    level: loudness(0.4),
  },
  modular({ pitch, gate, velocity, in: input, body, frequency, decay, hardness, damping, mute, level }, dsp) {
    const hit = dsp.rising(gate);
    const force = dsp.hold(velocityOf(dsp, velocity), hit);
    const note = transposed(frequency, pitch).abs();
    const time = damped(decay, gate, mute);
    // The mallet is measured against the note, as a player takes smaller ones for smaller bars.
    const reach = hardness.clamp(0, 1).mul(4).add(force.min(2).mul(1.5)).sub(0.5).exp2();
    const blow = mallet(dsp, hit, force.mul(reach.pow(-2).add(1)), reach.mul(note));
    const drive = blow.add(input.mul(INPUT_RATE / dsp.sampleRate));
    const rings = isRinging(dsp, hit.add(input.abs()), time);

    const modes = BODIES[body].map(([ratio, strength, ring]) => {
      const cycles = note.mul(ratio / dsp.sampleRate);
      const life = damping
        .clamp(0, 1)
        .mul(2 * Math.log2(ring))
        .exp2()
        .mul(time);
      const kept = fallPerSample(dsp, life).mul(rings);
      const weight = cycles
        .sub(0.5)
        .div(HIGHEST_MODE - 0.5)
        .clamp(0, 1)
        .mul(strength);
      // A point that turns and shrinks, which unlike a two-pole filter keeps its level as its pitch moves.
      const [cos, sin] = [
        cycles.mul(0.5).sinCycles().pow(2).mul(2).oneMinus().mul(kept),
        cycles.sinCycles().mul(kept),
      ];
      const [x, y] = [dsp.state(), dsp.state()];
      x.set(x.mul(cos).sub(y.mul(sin)).add(drive.mul(weight)));
      return y.set(x.mul(sin).add(y.mul(cos)));
    });
    return { out: dsp.sum(modes).mul(level) };
  },
});
