import { defineNode } from '../../define-node.ts';
import { longestTime, seconds } from '../common-params.ts';

export const delay = defineNode({
  type: 'delay',
  family: 'effect',
  help: "The browser's own delay. Feed its output back to its input for echoes.",
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    time: seconds(0.25, 2),
    'max-time': longestTime(10),
  },
  channels: 'input',
  delays: 'in',
  standIn: async () => (await import('../stand-ins/routing.ts')).delay,
  webAudio({ context, params, keep, glide, lateness }) {
    const node = keep(context.createDelay(params['max-time']));
    return {
      inputs: { in: node, time: node.delayTime },
      outputs: { out: node },
      params: { time: (time) => glide(node.delayTime, Math.max(0, time - lateness())) },
    };
  },
});
