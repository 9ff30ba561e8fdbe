// What a recipe may import, beside the methods of `dsp`.
export { ComplexValue } from './complex.ts';
export { oversample } from './oversample.ts';
export { readAtSpeed } from './read-at-speed.ts';
export { spectral, spectralLatency } from './spectral.ts';
