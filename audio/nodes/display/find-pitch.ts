import { fourier, zeros } from '../parts/fourier.ts';

/** A sound that is less like itself a cycle later than this has no pitch. */
const CLARITY = 0.8;
/** The first lag that is nearly as good as the best is the period, and the others its multiples. */
const NEARLY = 0.9;
const QUIETEST_POWER = 1e-7;

/** For each lag up to half the length: how like itself the sound is then, from -1 to 1. */
function likenessOf(samples: Float32Array): Float64Array {
  const { length } = samples;
  const mean = samples.reduce((sum, sample) => sum + sample, 0) / length;
  const padded = zeros(2 * length);
  padded.real.set(samples.map((sample) => sample - mean));
  const { real, imaginary } = fourier(padded, -1);
  const power = real.map((part, bin) => (part ** 2 + (imaginary[bin] ?? 0) ** 2) / length);
  const twiceCorrelation = fourier({ real: power, imaginary: padded.imaginary }, 1).real;
  let energy = twiceCorrelation[0] ?? 0;
  if (energy < QUIETEST_POWER * length) return new Float64Array(0);
  return twiceCorrelation.subarray(0, length / 2).map((sum, lag) => {
    const likeness = sum / energy;
    energy -= (padded.real[lag] ?? 0) ** 2 + (padded.real[length - 1 - lag] ?? 0) ** 2;
    return likeness;
  });
}

/** The fundamental of a power of two of samples, even where it is weak or missing, by McLeod's method. */
export function findPitch(samples: Float32Array, sampleRate: number): number | undefined {
  const likeness = likenessOf(samples);
  const firstDip = likeness.findIndex((value) => value < 0);
  const peaks = Array.from(likeness).flatMap((here, lag) => {
    const [before = 1, after = 1] = [likeness[lag - 1], likeness[lag + 1]];
    if (firstDip < 0 || lag < firstDip || here <= before || here < after) return [];
    // A parabola through three points finds the top between them.
    const offset = (before - after) / (2 * (before - 2 * here + after));
    return { lag: lag + offset, height: here - ((before - after) * offset) / 4 };
  });
  const best = Math.max(...peaks.map(({ height }) => height));
  const good = peaks.filter(({ height }) => height >= NEARLY * best);
  if (best < CLARITY) return undefined;
  // Each later peak is a whole number of periods on, and so tells the period more exactly.
  const period = good.reduce((known, { lag }) => lag / Math.round(lag / known), good[0]?.lag ?? 1);
  return sampleRate / period;
}
