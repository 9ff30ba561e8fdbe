import { defineNode } from '../../define-node.ts';

export const splitter = defineNode({
  type: 'splitter',
  family: 'mix',
  help: 'Parts a stereo signal into its left and right channels. Mono goes to both.',
  inputs: { in: 'audio' },
  outputs: { left: 'audio', right: 'audio' },
  channels: 1,
  standIn: async () => (await import('../stand-ins/routing.ts')).splitter,
  webAudio({ context, keep }) {
    // The browser's splitter would leave the right of a mono signal silent.
    const stereo = keep(context.createGain());
    stereo.channelCountMode = 'explicit';
    const node = stereo.connect(keep(context.createChannelSplitter(2)));
    const channel = (index: number): AudioNode => node.connect(keep(context.createGain()), index);
    return { inputs: { in: stereo }, outputs: { left: channel(0), right: channel(1) } };
  },
});
