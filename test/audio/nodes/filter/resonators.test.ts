import { expect, test } from 'vitest';
import { decibels } from '../../../../audio/testing/index.ts';
import { centroid } from '../measure.ts';
import { formula, gainAt, hear, through } from '../rig.ts';

const TAP = formula('(t == 0) * 0.25');

test.each([0.8, -0.8])(
  'a comb with a feedback of %f has the peaks and troughs of theory',
  async (feedback) => {
    const take = await through(TAP, 'comb', { frequency: 313, feedback, damping: 0 });
    const scale = 0.25 * Math.sqrt(1 - feedback ** 2);
    expect(gainAt(take, 2 * 313) / scale).toBeCloseTo(1 / (1 - feedback), 2);
    expect(gainAt(take, 2.5 * 313) / scale).toBeCloseTo(1 / (1 + feedback), 2);
  },
);

// Peterson and Barney's means for men, in "father" and "heed".
test.each([
  [0, 730, 1090],
  [0.5, 270, 2290],
])('formant at a vowel of %f peaks near %i and %i Hz', async (vowel, first, second) => {
  const take = await through(TAP, 'formant', { vowel }, 0.1);
  for (const hertz of [first, second]) {
    const nearby = Array.from({ length: 31 }, (_, step) => hertz * (0.85 + step / 100));
    const peak = nearby.reduce((best, other) => (gainAt(take, other) > gainAt(take, best) ? other : best));
    expect(Math.abs(peak / hertz - 1)).toBeLessThan(0.05);
  }
});

test('a low-pass gate is shut until it is plucked, and dulls as it fades', async () => {
  const take = await hear({ a: ['vco', { frequency: 110 }], go: formula('t > 0.1'), f: 'low-pass-gate' }, [
    'a > f',
    'go > f.gate',
    'f > out * 0.5',
  ]);
  expect(take.slice(0, 0.1).peak).toBe(0);
  expect(take.slice(0.1, 0.13).peak).toBeGreaterThan(0.3);
  expect(centroid(take.slice(0.3, 0.35))).toBeLessThan(0.6 * centroid(take.slice(0.1, 0.15)));
  expect(take.slice(0.45).peak).toBeLessThan(0.05);
});

test("a crossover's bands are 6 dB down at its frequencies, fall by 24 dB an octave, and add up flat", async () => {
  const bands = (...ports) =>
    hear({ tap: TAP, f: 'crossover' }, ['tap > f', ...ports.map((port) => `f.${port} > out`)], 0.2);
  const [low, high, all] = [await bands('low'), await bands('high'), await bands('low', 'mid', 'high')];
  expect(gainAt(low, 250)).toBeCloseTo(0.125, 3);
  expect(gainAt(high, 2500)).toBeCloseTo(0.125, 3);
  expect(decibels(gainAt(low, 2000) / gainAt(low, 1000))).toBeCloseTo(-24, 0);
  for (const hertz of [40, 250, 800, 2500, 12_000]) expect(gainAt(all, hertz)).toBeCloseTo(0.25, 4);
});
