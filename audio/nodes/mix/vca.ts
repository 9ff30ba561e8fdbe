import { defineNode } from '../../define-node.ts';
import { level } from '../common-params.ts';

export const vca = defineNode({
  type: 'vca',
  title: 'VCA',
  family: 'mix',
  help: 'An amplifier. Turn its gain to 0 and cable an envelope to it, to shape a note.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: { gain: { ...level, restsAt: 0 } },
  modular: ({ in: input, gain }) => ({ out: input.mul(gain) }),
});
