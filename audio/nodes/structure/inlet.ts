import { SIGNALS } from '../../../graph/node-spec.ts';
import { defineNode } from '../../define-node.ts';

export const inlet = defineNode({
  type: 'inlet',
  family: 'structure',
  help: 'Brings a signal into a subpatch, through an input of this name.',
  role: 'inlet',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: { name: { default: 'in' }, signal: { default: 'audio', options: SIGNALS } },
  modular: (inputs) => ({ out: inputs.in }),
});
