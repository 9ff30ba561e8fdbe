import { defineNode } from '../../define-node.ts';

export const constant = defineNode({
  type: 'constant',
  family: 'source',
  help: 'A steady value, to set several parameters at once or to offset a signal.',
  outputs: { out: 'control' },
  params: { value: { default: 1, min: -10, max: 10 } },
  channels: 1,
  webAudio({ context, keep }) {
    const node = keep(context.createConstantSource());
    return { outputs: { out: node }, params: { value: node.offset } };
  },
});
