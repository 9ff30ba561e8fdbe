import { defineNode } from 'inkpatch';
import { halve } from './halve.js';

const hum = defineNode({
  type: 'hum',
  family: 'source',
  help: 'A sine, written as a recipe.',
  outputs: { out: 'audio' },
  params: { frequency: { default: 300, min: 20, max: 2000, unit: 'Hz', taper: 'log' } },
  modular: ({ frequency }, dsp) => ({ out: dsp.phasor(frequency).phase.sinCycles() }),
});

export default [hum, halve];
