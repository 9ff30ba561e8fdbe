import { defineNode } from '../../define-node.ts';
import { anyNumber } from '../common-params.ts';

export const constant = defineNode({
  type: 'constant',
  family: 'source',
  help: 'A steady value, to set several parameters at once or to offset a signal.',
  outputs: { out: 'control' },
  params: { value: anyNumber(1) },
  channels: 1,
  standIn: async () => (await import('../stand-ins/routing.ts')).constant,
  webAudio({ context, keep }) {
    const node = keep(context.createConstantSource());
    return { outputs: { out: node }, params: { value: node.offset } };
  },
});
