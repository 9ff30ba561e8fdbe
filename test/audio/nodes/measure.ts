import { fourier, zeros } from '../../../audio/nodes/parts/fourier.ts';
import { decibels, type Take } from '../../../audio/testing/index.ts';

/** The strongest partial below 16 kHz that is no harmonic of `hertz`, in decibels from the strongest of all. */
export function worstAlias(take: Take, hertz: number) {
  const { amplitudes, binWidth } = take.slice(0.1).spectrum();
  const strays = amplitudes.filter((_, bin) => {
    const harmonic = (bin * binWidth) / hertz;
    return bin * binWidth < 16_000 && Math.abs(harmonic - Math.round(harmonic)) * hertz > 8 * binWidth;
  });
  const most = (all: Float64Array) => all.reduce((a, b) => Math.max(a, b));
  return decibels(most(strays) / most(amplitudes));
}

/** The mean frequency of a sound, by power: how bright it is. */
export function centroid(take: Take) {
  const { amplitudes, binWidth } = take.spectrum();
  const power = amplitudes.map((amplitude) => amplitude ** 2);
  return power.reduce((sum, each, bin) => sum + each * bin * binWidth, 0) / power.reduce((a, b) => a + b);
}

/** The level in decibels of all that a take has between two frequencies, its start as much as its end. */
export function bandLevel({ samples, sampleRate }: Take, low: number, high: number) {
  const size = 2 ** Math.ceil(Math.log2(samples.length));
  const padded = zeros(size);
  padded.real.set(samples);
  const { real, imaginary } = fourier(padded, -1);
  let power = 0;
  for (let bin = Math.ceil((low * size) / sampleRate); bin < (high * size) / sampleRate; bin++)
    power += real[bin] ** 2 + imaginary[bin] ** 2;
  return 10 * Math.log10((2 * power) / (size * samples.length));
}
