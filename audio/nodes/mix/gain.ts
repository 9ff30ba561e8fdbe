import { defineNode } from '../../define-node.ts';

export const gain = defineNode({
  type: 'gain',
  family: 'mix',
  help: "The browser's own amplifier, or volume control: makes a signal louder or softer.",
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: { gain: { default: 1, min: 0, max: 2, restsAt: 0 } },
  channels: 'input',
  standIn: async () => (await import('../stand-ins/routing.ts')).gain,
  webAudio({ context, keep }) {
    const node = keep(context.createGain());
    return { inputs: { in: node }, outputs: { out: node }, params: { gain: node.gain } };
  },
});
