import { defineNode } from '../../define-node.ts';

export const stereoPanner = defineNode({
  type: 'stereo-panner',
  family: 'mix',
  help: "The browser's own panner: places a sound between left and right, at equal power.",
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: { pan: { default: 0, min: -1, max: 1 } },
  channels: 2,
  standIn: async () => (await import('../stand-ins/routing.ts')).stereoPanner,
  webAudio({ context, keep }) {
    const node = keep(context.createStereoPanner());
    return { inputs: { in: node }, outputs: { out: node }, params: { pan: node.pan } };
  },
});
