import { defineNode } from '../../../define-node.ts';
import { decayTime, hertz, loudness, share } from '../../common-params.ts';
import { declick, strike } from '../../parts/envelopes.ts';
import { blockDc, lowpass } from '../../parts/filters.ts';
import { whiteNoise } from '../../parts/noise.ts';
import { transposed, velocityOf } from '../../parts/notes.ts';

export const kick = defineNode({
  type: 'kick',
  family: 'source',
  help: 'A bass drum, from a soft boom to a hard thump. Tuned up, it is a tom.',
  inputs: { gate: 'gate', velocity: 'control', pitch: 'pitch' },
  outputs: { out: 'audio' },
  params: {
    frequency: hertz(50, 25, 400),
    decay: decayTime(0.6, 0.05, 4),
    punch: { ...share(0.5), help: 'How far the pitch drops at the start, and how hard the beater clicks.' },
    drive: share(0.3),
    level: loudness(0.7),
  },
  modular({ gate, velocity, pitch, frequency, decay, punch, drive, level }, dsp) {
    const hit = dsp.rising(gate);
    // A struck skin is tighter, and so sharper: a very quick drop is the knock, and a slower one the thump.
    const tension = strike(dsp, hit, 0.02, 8)
      .add(strike(dsp, hit, 0.14, 3.5))
      .mul(punch)
      .add(1);
    const skin = dsp.phasor(transposed(frequency, pitch).mul(tension), hit).phase.sinCycles();
    const beater = lowpass(dsp, whiteNoise(dsp), 4000).mul(strike(dsp, hit, 0.012, punch.mul(0.6)));
    // Saturation after the envelope holds the body up, and adds the harmonics that a small speaker can play.
    const gain = drive.max(0).mul(5).add(0.3);
    const body = skin
      .mul(strike(dsp, hit, decay))
      .add(beater)
      .mul(gain)
      .tanh()
      .div(gain.tanh());
    const force = dsp.hold(velocityOf(dsp, velocity), hit);
    return { out: blockDc(dsp, declick(dsp, body.mul(force), hit)).mul(level) };
  },
});
