import { BUS_INPUT } from '../../../graph/implicit/buses.ts';
import { SIGNALS } from '../../../graph/node-spec.ts';
import { defineNode } from '../../define-node.ts';
import { implicitValue } from '../parts/implicit.ts';

export const receive = defineNode({
  type: 'receive',
  family: 'structure',
  help: 'Gives what the sends of the same name take in, exactly as cables from them would.',
  keywords: ['bus', 'return', 'aux', 'wireless'],
  bus: 'receive',
  outputs: { out: 'audio' },
  params: { name: { default: 'bus' }, signal: { default: 'audio', options: SIGNALS, hidden: true } },
  implicit: { inputs: { [BUS_INPUT]: 'audio' } },
  modular: (inputs) => ({ out: implicitValue(inputs, BUS_INPUT) }),
});
