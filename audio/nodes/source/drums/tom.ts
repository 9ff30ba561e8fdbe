import { defineNode } from '../../../define-node.ts';
import { decayTime, hertz, loudness, share } from '../../common-params.ts';
import { declick, strike } from '../../parts/envelopes.ts';
import { bandpass } from '../../parts/filters.ts';
import { whiteNoise } from '../../parts/noise.ts';
import { transposed, velocityOf } from '../../parts/notes.ts';

/** The modes of two skins and the air between them: ratio, strength, and share of the decay time. */
const MODES = [
  [1, 1, 1],
  [1.5, 0.35, 0.45],
  [1.98, 0.22, 0.3],
  [2.6, 0.12, 0.15],
] as const;

export const tom = defineNode({
  type: 'tom',
  family: 'source',
  help: 'A tom-tom, whose pitch falls as its skin relaxes. Short and high, it is a conga or a bongo.',
  keywords: ['drum', 'conga', 'bongo'],
  inputs: { gate: 'gate', velocity: 'control', pitch: 'pitch' },
  outputs: { out: 'audio' },
  params: {
    frequency: hertz(120, 50, 600),
    decay: decayTime(0.7, 0.05, 3),
    bend: { ...share(0.3), help: 'How sharp a full blow starts: at 1, by an octave.' },
    stick: { ...share(0.4), help: 'The noise of the stick, and the overtones that it wakes.' },
    level: loudness(0.5),
  },
  modular({ gate, velocity, pitch, frequency, decay, bend, stick, level }, dsp) {
    const hit = dsp.rising(gate);
    const force = dsp.hold(velocityOf(dsp, velocity), hit);
    const note = transposed(frequency, pitch).mul(strike(dsp, hit, decay.mul(0.5), force).mul(bend).add(1));
    const modes = MODES.map(([ratio, strength, ring]) => {
      const peak = ratio === 1 ? force : force.mul(stick.mul(2 * strength));
      return dsp
        .phasor(note.mul(ratio), hit)
        .phase.sinCycles()
        .mul(strike(dsp, hit, decay.mul(ring), peak));
    });
    const slap = bandpass(dsp, whiteNoise(dsp), 2500, 0.6).mul(
      strike(dsp, hit, 0.06, force.mul(force).mul(stick).mul(2)),
    );
    return { out: declick(dsp, dsp.sum(modes).add(slap), hit).mul(level) };
  },
});
