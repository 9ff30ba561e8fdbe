import { defineNode } from 'inkpatch';

export const halve = defineNode({
  type: 'halve',
  family: 'mix',
  help: 'Halves a signal, with a Web Audio node.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  channels: 'input',
  webAudio({ context, keep }) {
    const node = keep(context.createGain());
    node.gain.value = 0.5;
    return { inputs: { in: node }, outputs: { out: node } };
  },
});
