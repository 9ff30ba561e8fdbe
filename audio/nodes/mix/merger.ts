import { defineNode } from '../../define-node.ts';

export const merger = defineNode({
  type: 'merger',
  family: 'mix',
  help: 'Joins two signals into one stereo signal.',
  inputs: { left: 'audio', right: 'audio' },
  outputs: { out: 'audio' },
  channels: 2,
  standIn: async () => (await import('../stand-ins/routing.ts')).merger,
  webAudio({ context, keep }) {
    const node = keep(context.createChannelMerger(2));
    const [left, right] = [keep(context.createGain()), keep(context.createGain())];
    left.connect(node, 0, 0);
    right.connect(node, 0, 1);
    return { inputs: { left, right }, outputs: { out: node } };
  },
});
