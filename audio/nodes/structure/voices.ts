import { MAX_VOICES } from '../../../graph/node-spec.ts';
import { defineNode } from '../../define-node.ts';

export const voices = defineNode({
  type: 'voices',
  family: 'structure',
  help: 'Makes all that follows it polyphonic, and tells each voice its number, from 0.',
  outputs: { index: 'control' },
  params: {
    count: { default: 4, min: 1, max: MAX_VOICES, step: 1, unit: 'voices', taper: 'log', fixed: true },
  },
  voices: ({ count }) => count,
  modular: (_, dsp) => ({ index: dsp.voice }),
});
