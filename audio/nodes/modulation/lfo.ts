import { defineNode } from '../../define-node.ts';
import { pulse, SAW, SINE, TRIANGLE } from '../source/waves/shapes.ts';

export const lfo = defineNode({
  type: 'lfo',
  title: 'LFO',
  family: 'modulation',
  help: 'A slow wave from -1 to 1, for vibrato, tremolo and sweeps.',
  inputs: { reset: 'gate' },
  outputs: { out: 'control' },
  params: {
    wave: { default: 'sine', options: ['sine', 'triangle', 'saw', 'square', 'random'] },
    frequency: { default: 1, min: 0.01, max: 100, unit: 'Hz', taper: 'log' },
  },
  modular({ reset, wave, frequency }, dsp) {
    const { phase, wrapped } = dsp.phasor(frequency, dsp.rising(reset));
    const waves = { sine: SINE, triangle: TRIANGLE, saw: SAW, square: pulse(dsp.value(0.5)) };
    return { out: wave === 'random' ? dsp.hold(dsp.noise(), wrapped) : waves[wave].level(phase) };
  },
});
