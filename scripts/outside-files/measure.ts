import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { decodeSound } from '../../audio/files/decode-sound.ts';
import { fourier, zeros } from '../../audio/nodes/parts/fourier.ts';

/** Gives what a program printed, and throws if it failed. */
export const run = async (program: string, ...args: string[]): Promise<string> =>
  (await promisify(execFile)(program, args, { maxBuffer: 2 ** 28, encoding: 'latin1' })).stdout;

export const inkpatch = (...args: string[]): Promise<string> =>
  run(process.execPath, 'dist/lib/cli.js', ...args);

export const readSound = async (path: string): Promise<readonly Float32Array[]> =>
  (await decodeSound(new Uint8Array(await readFile(path)).buffer, path)).channels;

export const RATE = 44_100;
const SIZE = 4096;
const OCTAVES = [31.5, 63, 125, 250, 500, 1000, 2000, 4000, 8000, 16_000];

/** For each window of the sound, the power at each frequency. The windows overlap by half. */
function* spectra(samples: Float32Array): Generator<Float64Array> {
  for (let start = 0; start + SIZE <= samples.length; start += SIZE / 2) {
    const wave = zeros(SIZE);
    for (let at = 0; at < SIZE; at++)
      wave.real[at] = (samples[start + at] ?? 0) * Math.sin((Math.PI * at) / SIZE) ** 2;
    const { real, imaginary } = fourier(wave, -1);
    yield real.subarray(0, SIZE / 2).map((part, bin) => part ** 2 + (imaginary[bin] ?? 0) ** 2);
  }
}

const total = (values: Iterable<number>): number => [...values].reduce((sum, value) => sum + value, 0);
const decibels = (ratio: number): number => 10 * Math.log10(ratio);

function octavePowers(channels: readonly Float32Array[]): number[] {
  const binAt = (hertz: number): number => Math.round((hertz * SIZE) / RATE);
  let powers = OCTAVES.map(() => 0);
  for (const samples of channels)
    for (const spectrum of spectra(samples))
      powers = OCTAVES.map(
        (hertz, index) =>
          (powers[index] ?? 0) +
          total(spectrum.subarray(binAt(hertz * Math.SQRT1_2), binAt(hertz * Math.SQRT2))),
      );
  return powers;
}

/** An octave carries the sound if it is within this many dB of the strongest. */
const CARRIES = 40;

/** In dB: the difference of the whole, and the largest in any octave that carries the reference's sound. */
export function compareOctaves(
  ours: readonly Float32Array[],
  reference: readonly Float32Array[],
  matchLevels: boolean,
): { level: number; worst: number; hertz: number } {
  const length = Math.min(ours[0]?.length ?? 0, reference[0]?.length ?? 0);
  const [mine = [], theirs = []] = [ours, reference].map((channels) =>
    octavePowers(channels.map((samples) => samples.subarray(0, length))),
  );
  const level = decibels(total(mine) / total(theirs));
  const differences = theirs.map((power, index) =>
    decibels(Math.max(...theirs) / power) < CARRIES
      ? decibels((mine[index] ?? 0) / power) - (matchLevels ? level : 0)
      : 0,
  );
  const index = differences.map(Math.abs).indexOf(Math.max(...differences.map(Math.abs)));
  return { level, worst: differences[index] ?? Number.NaN, hertz: OCTAVES[index] ?? 0 };
}

/** The correlation of two spectrograms, which is near 1 only if the same notes come at the same times. */
export function likeness(ours: Float32Array, reference: Float32Array): number {
  const theirs = spectra(reference);
  let [product, myPower, theirPower] = [0, 0, 0];
  for (const mine of spectra(ours)) {
    const other: Float64Array = theirs.next().value ?? new Float64Array();
    product += total(other.map((power, bin) => Math.sqrt(power * (mine[bin] ?? 0))));
    myPower += total(mine);
    theirPower += total(other);
  }
  return product / Math.sqrt(myPower * theirPower);
}
