import { defineNode } from '../../define-node.ts';
import { audibleHertz, detune } from '../common-params.ts';

export const biquadFilter = defineNode({
  type: 'biquad-filter',
  family: 'filter',
  help: "The browser's own two-pole filter, in eight shapes.",
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    type: {
      default: 'lowpass',
      options: ['lowpass', 'highpass', 'bandpass', 'lowshelf', 'highshelf', 'peaking', 'notch', 'allpass'],
    },
    frequency: audibleHertz(350),
    q: {
      default: 1,
      min: 0,
      max: 30,
      taper: 'square',
      help: 'Resonance: in decibels for lowpass and highpass.',
    },
    gain: { default: 0, min: -40, max: 40, unit: 'dB', help: 'For the shelves and peaking alone.' },
    detune,
  },
  channels: 'input',
  standIn: async () => (await import('../stand-ins/biquad.ts')).biquad,
  webAudio({ context, params, keep }) {
    const node = keep(context.createBiquadFilter());
    node.type = params.type;
    return {
      inputs: { in: node },
      outputs: { out: node },
      params: { frequency: node.frequency, q: node.Q, gain: node.gain, detune: node.detune },
    };
  },
});
