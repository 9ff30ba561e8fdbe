import { defineNode } from '../../../define-node.ts';
import { dryWet, loudness, share } from '../../common-params.ts';
import { blockDc } from '../../parts/filters.ts';
import { DISTORTION_LATENCY, distort } from './distort.ts';

export const fold = defineNode({
  type: 'fold',
  family: 'effect',
  help: 'A wavefolder with no aliasing: distortion that turns peaks back on themselves, and makes a sine rich and glassy.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    gain: {
      default: 3,
      min: 0,
      max: 12,
      taper: 'square',
      help: 'A full signal starts to fold at 1, and again with each 2 more.',
    },
    bias: { ...share(0), help: 'Folds one side sooner, which adds even harmonics.' },
    mix: dryWet(1),
    level: loudness(0.7),
  },
  latency: () => DISTORTION_LATENCY,
  modular({ in: input, gain, bias, mix, level }, dsp) {
    const [cycles, offset] = [gain.mul(0.25), bias.mul(0.25)];
    const folded = distort(dsp, input, mix, (from, to) => {
      // The mean of a sine over a stretch is its value in the middle, times a sinc of the stretch.
      const middle = from.mix(to, 0.5).mul(cycles).add(offset);
      const half = to.sub(from).mul(cycles).mul(0.5).abs().max(1e-6);
      return middle
        .sinCycles()
        .mul(half.sinCycles().div(half.mul(2 * Math.PI)))
        .sub(offset.sinCycles());
    });
    return { out: blockDc(dsp, folded).mul(level) };
  },
});
