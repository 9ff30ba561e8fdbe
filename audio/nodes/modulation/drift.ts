import { defineNode } from '../../define-node.ts';
import { hertz } from '../common-params.ts';

export const drift = defineNode({
  type: 'drift',
  family: 'modulation',
  help: 'Wanders smoothly and at random between -1 and 1, for each voice in its own way. A little on a pitch makes it alive.',
  keywords: ['smooth random', 'wander', 'humanize', 'slop'],
  outputs: { out: 'control' },
  params: { frequency: { ...hertz(0.5, 0.01, 100), help: 'How often it sets out for a new value.' } },
  modular({ frequency }, dsp) {
    const { phase, wrapped } = dsp.phasor(frequency.max(0));
    const goal = dsp.hold(dsp.noise(), wrapped);
    const start = dsp.hold(dsp.previous(goal), wrapped);
    // Smoothstep leaves and arrives at rest, so the path has no corners.
    return { out: start.mix(goal, phase.mul(-2).add(3).mul(phase.pow(2))) };
  },
});
