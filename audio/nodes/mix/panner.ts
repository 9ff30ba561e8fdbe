import type { NumberParam } from '../../../graph/node-spec.ts';
import { defineNode } from '../../define-node.ts';

const position = (initial: number, help: string): NumberParam => ({
  default: initial,
  min: -10,
  max: 10,
  help,
});

export const panner = defineNode({
  type: 'panner',
  title: '3D panner',
  family: 'mix',
  help: "The browser's own spatial panner: places a sound around the listener, quieter with distance.",
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    x: position(0, 'To the right.'),
    y: position(0, 'Upwards.'),
    z: position(-1, 'Backwards. The listener faces negative z.'),
    model: {
      default: 'equal-power',
      options: ['equal-power', 'hrtf'],
      help: '`hrtf` is binaural, for headphones.',
    },
    rolloff: { default: 1, min: 0, max: 4, fixed: true, help: 'How fast it fades beyond a distance of 1.' },
  },
  webAudio({ context, params, keep }) {
    const node = keep(context.createPanner());
    node.panningModel = params.model === 'hrtf' ? 'HRTF' : 'equalpower';
    node.rolloffFactor = params.rolloff;
    return {
      inputs: { in: node },
      outputs: { out: node },
      params: { x: node.positionX, y: node.positionY, z: node.positionZ },
    };
  },
});
