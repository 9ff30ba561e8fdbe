import { defineNode } from '../../define-node.ts';
import { detune } from '../common-params.ts';

export const oscillator = defineNode({
  type: 'oscillator',
  family: 'source',
  help: "The browser's own oscillator: a steady tone, or at a low frequency a slow sweep.",
  outputs: { out: 'audio' },
  params: {
    type: { default: 'sine', options: ['sine', 'square', 'sawtooth', 'triangle'] },
    frequency: { default: 440, min: 0.1, max: 20_000, unit: 'Hz', taper: 'log' },
    detune,
  },
  channels: 1,
  standIn: async () => (await import('../stand-ins/oscillator.ts')).oscillator,
  webAudio({ context, params, keep }) {
    const node = keep(context.createOscillator());
    node.type = params.type;
    return { outputs: { out: node }, params: { frequency: node.frequency, detune: node.detune } };
  },
});
