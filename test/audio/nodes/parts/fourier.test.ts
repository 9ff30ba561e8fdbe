import { expect, test } from 'vitest';
import { fourier, zeros } from '../../../../audio/nodes/parts/fourier.ts';

/** The discrete Fourier transform, straight from its definition. */
function plainTransform({ real, imaginary }, direction) {
  const result = zeros(real.length);
  for (const bin of real.keys()) {
    for (const at of real.keys()) {
      const angle = (direction * 2 * Math.PI * bin * at) / real.length;
      result.real[bin] += real[at] * Math.cos(angle) - imaginary[at] * Math.sin(angle);
      result.imaginary[bin] += real[at] * Math.sin(angle) + imaginary[at] * Math.cos(angle);
    }
  }
  return result;
}

test.each([1, 2, 4, 8, 64, 512])(
  'the FFT of %i points equals the plain DFT, in both directions',
  (length) => {
    const irregular = (seed) => Float64Array.from({ length }, (_, at) => Math.sin(seed * (at + 1) ** 2));
    const input = { real: irregular(1), imaginary: irregular(2) };
    for (const direction of [1, -1] as const) {
      const [fast, plain] = [fourier(input, direction), plainTransform(input, direction)];
      for (const part of ['real', 'imaginary'])
        expect([...fast[part]]).toEqual([...plain[part]].map((value) => expect.closeTo(value, 8)));
    }
  },
);
