import { defineNode } from '../../define-node.ts';
import type { Value } from '../../dsp/value.ts';
import { whiteNoise } from '../parts/noise.ts';

/** Low-passes two octaves apart, each 6 dB below the last, add up to 3 dB an octave within half a decibel. */
const PINK_POLES = [5, 20, 80, 320, 1280, 5120, 20_480];
const BROWN_POLE = 10;
/** The RMS level of pink and brown, whose peaks then stay within full scale. */
const LEVEL = 0.2;
const WHITE_RMS = Math.sqrt(1 / 3);

export const noise = defineNode({
  type: 'noise',
  family: 'source',
  help: 'White, pink or brown noise. Each node and voice has its own, and it is the same in every render.',
  outputs: { out: 'audio' },
  params: { color: { default: 'white', options: ['white', 'pink', 'brown'] } },
  modular({ color }, dsp) {
    if (color === 'white') return { out: whiteNoise(dsp) };
    const white = dsp.noise();
    const pullOf = (hertz: number): number => 1 - Math.exp((-2 * Math.PI * hertz) / dsp.sampleRate);
    const lowpass = (hertz: number): Value => {
      const level = dsp.state();
      return level.set(level.mix(white, pullOf(hertz)));
    };

    if (color === 'brown')
      return { out: lowpass(BROWN_POLE).mul(LEVEL / WHITE_RMS / Math.sqrt(pullOf(BROWN_POLE) / 2)) };
    const bands = PINK_POLES.map((hertz) => lowpass(hertz).mul(Math.sqrt(dsp.sampleRate / hertz)));
    // So weighted, their sum has an RMS level of 5.
    return { out: dsp.sum(bands).mul(LEVEL / 5) };
  },
});
