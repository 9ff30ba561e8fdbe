import { defineNode } from '../../../define-node.ts';
import { share } from '../../common-params.ts';
import { transposed } from '../../parts/notes.ts';
import { freeRunning, hardSynced, pulse, SAW, SINE, TRIANGLE } from './band-limited.ts';

export const vco = defineNode({
  type: 'vco',
  keywords: ['phasor'],
  title: 'VCO',
  family: 'source',
  help: 'A synthesizer oscillator with no aliasing: it follows a pitch, syncs, and takes FM through zero.',
  inputs: { pitch: 'pitch', sync: 'audio' },
  outputs: { out: 'audio' },
  params: {
    wave: { default: 'saw', options: ['saw', 'sine', 'triangle', 'pulse'] },
    frequency: {
      default: 440,
      min: 1,
      max: 20_000,
      unit: 'Hz',
      taper: 'log',
      help: 'At a pitch of 0, which is A4.',
    },
    width: { ...share(0.5), help: 'How much of each cycle the pulse is high.' },
  },
  modular({ pitch, sync, wave, frequency, width }, dsp) {
    const nyquist = dsp.sampleRate / 2;
    const hertz = transposed(frequency, pitch).clamp(-nyquist, nyquist);
    const shape = { saw: SAW, sine: SINE, triangle: TRIANGLE, pulse: pulse(width.clamp(0, 1)) }[wave];
    return {
      out: dsp.connected('sync') ? hardSynced(dsp, shape, hertz, sync) : freeRunning(dsp, shape, hertz),
    };
  },
});
