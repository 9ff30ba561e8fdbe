import { defineNode } from '../../define-node.ts';
import type { Value } from '../../dsp/value.ts';
import { dryWet, hertz, share } from '../common-params.ts';
import { sweepWhileHeard } from '../parts/envelopes.ts';
import { integratorGain } from '../parts/filters.ts';

const SWEEP_OCTAVES = 2.5;
const MAX_FEEDBACK = 0.9;

export const phaser = defineNode({
  type: 'phaser',
  family: 'effect',
  help: 'Sweeps notches through a sound, for a slow stereo swirl.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    rate: hertz(0.3, 0.02, 10),
    depth: share(0.6),
    frequency: { ...hertz(800, 100, 8000), help: 'The middle of the sweep.' },
    feedback: { default: 0.4, min: -MAX_FEEDBACK, max: MAX_FEEDBACK },
    notches: { default: 3, min: 1, max: 6, step: 1, fixed: true },
    mix: dryWet(0.5),
  },
  mixes: true,
  channels: 2,
  modular({ rate, depth, frequency, feedback, notches, mix }, dsp) {
    const [left, right] = dsp.stereo('in');
    const phase = sweepWhileHeard(dsp, rate, left.abs().add(right.abs()));
    const swirl = (dry: Value, lead: number): Value => {
      const octaves = phase.add(lead).sinCycles().mul(depth.mul(SWEEP_OCTAVES));
      const tuning = integratorGain(octaves.exp2().mul(frequency), dsp);
      // Each all-pass is a rotation, which adds no energy to the loop however fast it is swept.
      const along = tuning.sub(1).div(tuning.add(1));
      const across = tuning.sqrt().mul(2).div(tuning.add(1));
      const last = dsp.state();
      let turned = dry.add(last.mul(feedback.clamp(-MAX_FEEDBACK, MAX_FEEDBACK)));
      // Each pair of all-passes turns one more frequency upside down, where it cancels the dry sound.
      for (let stage = 0; stage < 2 * notches; stage++) {
        const held = dsp.state();
        held.set(turned.mul(across).sub(held.mul(along)));
        turned = turned.mul(along).add(held.mul(across));
      }
      return dry.mix(last.set(turned), mix);
    };
    return { out: [swirl(left, 0), swirl(right, 0.25)] };
  },
});
