import { SIGNALS } from '../../../graph/node-spec.ts';
import { defineNode } from '../../define-node.ts';

export const outlet = defineNode({
  type: 'outlet',
  family: 'structure',
  help: 'Takes a signal out of a subpatch, through an output of this name.',
  role: 'outlet',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: { name: { default: 'out' }, signal: { default: 'audio', options: SIGNALS } },
  modular: (inputs) => ({ out: inputs.in }),
});
