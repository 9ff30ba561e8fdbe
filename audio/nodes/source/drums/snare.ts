import { defineNode } from '../../../define-node.ts';
import type { Value } from '../../../dsp/value.ts';
import { decayTime, hertz, loudness, share } from '../../common-params.ts';
import { declick, strike } from '../../parts/envelopes.ts';
import { integratorGain, lowpass, stateVariable } from '../../parts/filters.ts';
import { whiteNoise } from '../../parts/noise.ts';
import { velocityOf } from '../../parts/notes.ts';

/** The second mode of a round skin, over the first. */
const OVERTONE = 1.59;

export const snare = defineNode({
  type: 'snare',
  family: 'source',
  help: 'A snare drum: the knock of a shell and the rattle of its wires.',
  inputs: { gate: 'gate', velocity: 'control' },
  outputs: { out: 'audio' },
  params: {
    frequency: hertz(185, 80, 800),
    decay: decayTime(0.35, 0.05, 2),
    snap: { ...share(0.6), help: 'From the shell alone to the wires alone.' },
    tone: { ...share(0.6), help: 'How bright the wires are.' },
    level: loudness(0.5),
  },
  modular({ gate, velocity, frequency, decay, snap, tone, level }, dsp) {
    const hit = dsp.rising(gate);
    const pitch = frequency.mul(strike(dsp, hit, 0.05, 0.7).add(1));
    const mode = (ratio: number, ring: number, peak: number): Value =>
      dsp
        .phasor(pitch.mul(ratio), hit)
        .phase.sinCycles()
        .mul(strike(dsp, hit, decay.mul(ring), peak));
    const shell = mode(1, 0.65, 1).add(mode(OVERTONE, 0.4, 0.5));

    const brightness = tone.mul(2.5).exp2();
    const hiss = stateVariable(dsp, whiteNoise(dsp), integratorGain(brightness.mul(450), dsp), 1.2).high;
    const wires = lowpass(dsp, hiss, brightness.mul(2500)).mul(
      strike(dsp, hit, decay, 1.6).add(strike(dsp, hit, 0.03, 1.5)),
    );
    // Squashing the two together makes them one drum, and gives it its crack.
    const drum = shell.mix(wires, snap).mul(2).tanh();
    return { out: declick(dsp, drum.mul(dsp.hold(velocityOf(dsp, velocity), hit)), hit).mul(level) };
  },
});
