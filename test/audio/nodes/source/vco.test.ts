import { describe, expect, test } from 'vitest';
import { cents, decibels } from '../../../../audio/testing/index.ts';
import { worstAlias } from '../measure.ts';
import { formula, hear, sine } from '../rig.ts';

const play = (params, sampleRate = 48_000) =>
  hear({ a: ['vco', params] }, ['a > out * 0.25'], 0.5, { sampleRate });

test.each([48_000, 96_000])(
  'a saw is within 1 dB of its Fourier series up to 16 kHz, at %i Hz',
  async (rate) => {
    const take = await play({ frequency: 100 }, rate);
    const errors = [10, 50, 100, 130, 160].map((n) =>
      decibels((4 * take.amplitudeAt(100 * n) * Math.PI * n) / 2),
    );
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1);
  },
);

describe.each([
  ['saw', 0.5],
  ['pulse', 0.5],
  ['pulse', 0.13],
  ['triangle', 0.5],
])('a %s of width %f', (wave, width) => {
  test.each([
    [1009, -70],
    [3011, -60],
  ])('at %i Hz has no alias above %i dB', async (frequency, most) => {
    expect(worstAlias(await play({ wave, width, frequency }), frequency)).toBeLessThan(most);
  });
});

test.each([
  ['pulse', 'saw'],
  ['pulse', 'pulse'],
  ['saw', 'saw'],
  ['pulse', 'triangle'],
])('sync from a %s leaves a %s no alias above -60 dB', async (master, wave) => {
  const take = await hear(
    { master: ['vco', { wave: master, frequency: 1009 }], a: ['vco', { wave, frequency: 2391.33 }] },
    ['master > a.sync', 'a > out * 0.25'],
  );
  expect(worstAlias(take, 1009)).toBeLessThan(-60);
});

describe('width modulation', () => {
  // Both are harmonics of 101 Hz, so all that belongs in the sound is too.
  test.each([
    [1010, 101],
    [1010, 707],
    [202, 1111],
    [2020, 2323],
  ])('of %i Hz at %i Hz has no alias above -55 dB', async (frequency, rate) => {
    const take = await hear({ sweep: sine(rate, 0.4), a: ['vco', { wave: 'pulse', frequency }] }, [
      'sweep > a.width',
      'a > out * 0.25',
    ]);
    expect(worstAlias(take, 101)).toBeLessThan(-55);
  });

  test('by nothing gives the free-running wave, no later', async () => {
    const params = { wave: 'pulse', frequency: 313, width: 0.3 };
    const cabled = await hear({ none: formula('0'), a: ['vco', params] }, [
      'none > a.width',
      'a > out * 0.25',
    ]);
    expect(cabled.slice(0.001).distanceTo((await play(params)).slice(0.001))).toBeLessThan(1e-3);
  });
});

test('the phase input is in radians, and gives the sidebands of Bessel', async () => {
  const take = await hear({ by: sine(500, 2), a: ['vco', { wave: 'sine', frequency: 5130 }] }, [
    'by > a.phase',
    'a > out',
  ]);
  for (const [n, bessel] of [0.2239, 0.5767, 0.3528].entries())
    expect(take.amplitudeAt(5130 + 500 * n)).toBeCloseTo(bessel, 3);
});

test('unison detunes its copies, keeps their power, and spreads them', async () => {
  const take = await play({ wave: 'sine', frequency: 2000, unison: 3, detune: 50, spread: 1 });
  expect(cents(take.pitch(), 2000)).toBeCloseTo(-50, 1);
  expect(cents(take.right.pitch(), 2000)).toBeCloseTo(50, 1);
  expect(take.amplitudeAt(2000)).toBeCloseTo(take.right.amplitudeAt(2000), 4);
  expect(take.rms).toBeCloseTo(0.25 * Math.SQRT1_2, 2);
});
