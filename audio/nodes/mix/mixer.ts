import { defineNode } from '../../define-node.ts';
import { level } from '../common-params.ts';

export const mixer = defineNode({
  type: 'mixer',
  family: 'mix',
  help: 'Adds four inputs, each at its own level, and all their voices, into one.',
  inputs: { in1: 'audio', in2: 'audio', in3: 'audio', in4: 'audio' },
  outputs: { out: 'audio' },
  params: { level1: level, level2: level, level3: level, level4: level, level },
  mixes: true,
  modular: ({ in1, in2, in3, in4, level1, level2, level3, level4, level }, dsp) => ({
    out: dsp.sum([in1.mul(level1), in2.mul(level2), in3.mul(level3), in4.mul(level4)]).mul(level),
  }),
});
