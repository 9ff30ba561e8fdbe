import { defineNode } from '../../define-node.ts';
import { level } from '../common-params.ts';

export const vca = defineNode({
  type: 'vca',
  title: 'VCA',
  family: 'mix',
  help: 'An amplifier, or volume control. Cable an envelope to its gain, to shape a note.',
  keywords: ['amp', 'amplifier'],
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: { gain: { ...level, restsAt: 0 } },
  modular: ({ in: input, gain }) => ({ out: input.mul(gain) }),
});
