import { defineNode } from '../../define-node.ts';
import { seconds } from '../common-params.ts';

export const compressor = defineNode({
  type: 'compressor',
  family: 'effect',
  help: "The browser's own compressor: turns loud passages down, and the whole back up.",
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    threshold: { default: -24, min: -100, max: 0, unit: 'dB' },
    knee: { default: 30, min: 0, max: 40, unit: 'dB' },
    ratio: { default: 12, min: 1, max: 20, taper: 'log' },
    attack: seconds(0.003, 1),
    release: seconds(0.25, 1),
  },
  channels: 'input',
  webAudio({ context, keep }) {
    const node = keep(context.createDynamicsCompressor());
    const { threshold, knee, ratio, attack, release } = node;
    return {
      inputs: { in: node },
      outputs: { out: node },
      params: { threshold, knee, ratio, attack, release },
    };
  },
});
