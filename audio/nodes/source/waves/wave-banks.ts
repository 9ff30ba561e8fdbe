import { type Complex, fourier, zeros } from '../../parts/fourier.ts';
import { resample } from '../../parts/resample.ts';

/** The samples of one cycle, as wavetable files have it. */
export const CYCLE = 2048;
export const MAX_HARMONICS = 512;
const MAX_FILE_WAVES = 32;

/** A wave, as the strength of each harmonic's sine. */
type Recipe = (harmonic: number) => number;

const odd = (n: number): number => n % 2;
const sweep = (count: number, wave: (along: number) => Recipe): Recipe[] =>
  Array.from({ length: count }, (_, index) => wave(index / (count - 1)));
const peak = (distance: number): number => 1 / (1 + distance ** 2);

/** A voice at 196 Hz through the first three formants of a vowel. */
const vowel =
  (...formants: number[]): Recipe =>
  (n) =>
    formants.reduce((sum, hertz, index) => sum + peak((196 * n - hertz) / 110) / 1.7 ** index, 0.25 / n ** 2);

const DRAWBARS = [1, 2, 3, 4, 6, 8, 10, 12, 16];

const BANKS: Readonly<Record<string, readonly Recipe[]>> = {
  // Sine, triangle, square, saw.
  classic: [
    (n) => Number(n === 1),
    (n) => (odd(n) * (n % 4 === 1 ? 1 : -1)) / n ** 2,
    (n) => odd(n) / n,
    (n) => 1 / n,
  ],
  vowels: [
    vowel(750, 1150, 2500),
    vowel(480, 1850, 2550),
    vowel(290, 2250, 3000),
    vowel(480, 820, 2500),
    vowel(310, 700, 2300),
  ],
  organ: sweep(
    8,
    (along) => (n) => (DRAWBARS.slice(0, 2 + Math.round(along * 7)).includes(n) ? n ** -0.5 : 0),
  ),
  resonant: sweep(
    16,
    (along) => (n) => 1 / n ** 1.6 + 0.5 * peak(4 * Math.log2(n / 2 ** (1 + 4 * along)) * 2),
  ),
  // Only the squares of whole numbers stand out, as the modes of a struck bar do.
  glass: sweep(8, (along) => (n) => (Number.isInteger(Math.sqrt(n)) ? 1 : 0.03) / n ** (1.8 - 1.3 * along)),
};

export const BANK_NAMES = Object.keys(BANKS);

export const bankSpectra = (bank: string): Complex[] =>
  (BANKS[bank] ?? []).map((recipe) => {
    const spectrum = zeros(MAX_HARMONICS + 1);
    for (let n = 1; n <= MAX_HARMONICS; n++) spectrum.imaginary[n] = -recipe(n);
    return spectrum;
  });

/** A file holds cycles of 2,048 samples, of which some are taken if there are many. A shorter file is one cycle. */
export function fileSpectra(samples: Float32Array): Complex[] {
  const { length } = samples;
  const cycles = Math.floor(length / CYCLE);
  const stretched = (): Float32Array =>
    resample(Float32Array.of(...samples, ...samples, ...samples), CYCLE / length).subarray(CYCLE);
  const source = cycles > 0 ? samples : stretched();
  const count = Math.max(1, Math.min(cycles, MAX_FILE_WAVES));
  return Array.from({ length: count }, (_, index) => {
    const start = count > 1 ? CYCLE * Math.round((index * (cycles - 1)) / (count - 1)) : 0;
    const wave = zeros(CYCLE);
    wave.real.set(source.subarray(start, start + CYCLE));
    return fourier(wave, -1);
  });
}

/** One cycle with no DC and only so many harmonics. */
export function cycleOf(spectrum: Complex, harmonics: number, length: number): Float64Array {
  const kept = zeros(length);
  kept.real.set(spectrum.real.subarray(1, harmonics + 1), 1);
  kept.imaginary.set(spectrum.imaginary.subarray(1, harmonics + 1), 1);
  return fourier(kept, 1).real;
}

export const peakOf = (wave: Float64Array): number =>
  wave.reduce((most, sample) => Math.max(most, Math.abs(sample)), 1e-9);
