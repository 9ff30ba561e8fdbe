import { defineNode } from '../../../define-node.ts';
import type { Value } from '../../../dsp/value.ts';
import { decayTime, hertz, loudness, share } from '../../common-params.ts';
import { strike } from '../../parts/envelopes.ts';
import { integratorGain, stateVariable } from '../../parts/filters.ts';
import { USUAL_RATE, whiteNoise } from '../../parts/noise.ts';
import { velocityOf } from '../../parts/notes.ts';

/** Square waves with no harmony between them. Their high harmonics crowd together like those of a cymbal. */
const CLANG_HERTZ = [207, 311, 367, 521, 547, 797];
/** Their edges are ramps, as the aliases of a jump would differ with the sample rate. */
const EDGE_SECONDS = 1.8e-5;

export const hat = defineNode({
  type: 'hat',
  title: 'Hi-hat',
  family: 'source',
  help: 'A hi-hat, cymbal or shaker for a drum kit. A hit on gate chokes one on open, as the pedal does.',
  inputs: { gate: 'gate', open: 'gate', velocity: 'control' },
  outputs: { out: 'audio' },
  params: {
    tone: { ...hertz(7000, 2000, 14_000), help: 'All below this is cut.' },
    decay: decayTime(0.1, 0.02, 2),
    'open-decay': decayTime(0.7, 0.1, 6),
    metal: { ...share(0.6), help: 'From hiss to clang.' },
    level: loudness(0.3),
  },
  modular({ gate, open, velocity, tone, decay, 'open-decay': openDecay, metal, level }, dsp) {
    const opens = dsp.rising(open);
    const hit = dsp.rising(gate).or(opens);
    const square = (pitch: number): Value =>
      dsp
        .phasor(pitch)
        .phase.sub(0.5)
        .abs()
        .sub(0.25)
        .mul(1 / (pitch * EDGE_SECONDS))
        .clamp(-0.5, 0.5);
    const clang = dsp.sum(CLANG_HERTZ.map(square));
    const alloy = whiteNoise(dsp).mix(clang.mul(3), metal);
    // This near the top, a digital filter's skirt is steeper at a low sample rate. At other rates, the tuning
    // goes halfway from the right cutoff to the right skirt.
    const tuning = (cutoff: Value): Value => {
      const usual = integratorGain(cutoff, { sampleRate: USUAL_RATE }).mul(USUAL_RATE / dsp.sampleRate);
      return integratorGain(cutoff, dsp).mul(usual).sqrt();
    };
    const sizzle = stateVariable(dsp, alloy, tuning(tone.mul(1.3)), 1).band;
    const cymbal = stateVariable(dsp, sizzle, tuning(tone), 1.2).high.mul(2).tanh();
    const envelope = strike(
      dsp,
      hit,
      dsp.hold(opens, hit).select(openDecay, decay),
      velocityOf(dsp, velocity),
    );
    return { out: cymbal.mul(envelope).mul(level) };
  },
});
