import { SIGNALS } from '../../../graph/node-spec.ts';
import { defineNode } from '../../define-node.ts';

export const send = defineNode({
  type: 'send',
  family: 'structure',
  help: 'Carries a signal to each receive of the same name, with no cable. Sends of one name sum, in the whole file.',
  keywords: ['bus', 'aux', 'wireless'],
  bus: 'send',
  inputs: { in: 'audio' },
  params: { name: { default: 'bus' }, signal: { default: 'audio', options: SIGNALS, hidden: true } },
  modular: () => ({}),
});
