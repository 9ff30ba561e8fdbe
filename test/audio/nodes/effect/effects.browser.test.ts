import { describe, expect, test } from 'vitest';
import { decibels } from '../../../../audio/testing/index.ts';
import type { ParamValues } from '../../../../graph/node-spec.ts';
import { aliasing, formula, gainAt, hear, probe, sine, through } from '../rig.ts';

describe('drive', () => {
  test('squares a sine, and adds even harmonics only with bias', async () => {
    const take = (await through(sine(200), 'drive', { drive: 48 })).slice(0.1);
    expect(take.amplitudeAt(600) / take.amplitudeAt(200)).toBeCloseTo(1 / 3, 2);
    expect(take.amplitudeAt(400)).toBeLessThan(1e-4);
    const biased = (await through(sine(200), 'drive', { bias: 1 })).slice(0.3);
    expect(biased.amplitudeAt(400)).toBeGreaterThan(0.03);
    expect(Math.abs(biased.mean)).toBeLessThan(1e-3);
  });

  test('keeps aliases 70 dB down at 2,637 Hz and 30 dB of drive', async () => {
    expect(aliasing((await through(sine(2637), 'drive', { drive: 30 })).slice(0.1), 2637)).toBeLessThan(-70);
  });

  test('mixes wet and dry with no comb', async () => {
    const take = await through(formula('(t == 0) * 0.01'), 'drive', { drive: -40, mix: 0.5 });
    for (const hertz of [100, 3000, 9000, 16_000])
      expect(Math.abs(decibels(gainAt(take, hertz) / 0.01))).toBeLessThan(0.4);
  });
});

describe('fold', () => {
  test("gives a sine the harmonics of Bessel's functions", async () => {
    const take = (await through(sine(200, 1), 'fold', { gain: 10 / Math.PI, level: 0.5 })).slice(0.1);
    // J₁, J₃ and J₅ of 5.
    [0.3276, 0.3648, 0.2611].forEach((bessel, index) => {
      expect(take.amplitudeAt(200 * (2 * index + 1))).toBeCloseTo(bessel, 2);
    });
  });

  test('keeps aliases 70 dB down at 2,637 Hz and full gain', async () => {
    expect(
      aliasing((await through(sine(2637, 1), 'fold', { gain: 12, level: 0.5 })).slice(0.1), 2637),
    ).toBeLessThan(-70);
  });
});

test('crush holds samples at its rate, on the levels of its bits', async () => {
  const take = await through(sine(93, 1), 'crush', { bits: 3, rate: 4800 });
  expect([...new Set(take.samples.map((sample) => sample + 0))].sort((a, b) => a - b)).toEqual([
    -1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1,
  ]);
  expect(take.samples.every((sample, frame) => sample === take.samples[frame - (frame % 10)])).toBe(true);
});

test('eq has each gain at its place, half a shelf at its corner, and is flat at rest', async () => {
  const response = async (params: ParamValues, ...frequencies: number[]) => {
    const take = await through(formula('(t == 0) * 0.1'), 'eq', params, 0.2);
    return frequencies.map((hertz) => Math.round(10 * decibels(gainAt(take, hertz) / 0.1)) / 10 + 0);
  };
  expect(await response({}, 50, 1000, 15_000)).toEqual([0, 0, 0]);
  expect(await response({ low: 12 }, 20, 200, 5000)).toEqual([12, 6, 0]);
  expect(await response({ mid: -9, 'mid-freq': 2000, q: 4 }, 100, 2000, 18_000)).toEqual([0, -9, 0]);
  expect(await response({ high: -12 }, 100, 4000, 22_000)).toEqual([0, -6, -12]);
});

describe('limiter', () => {
  test('holds its ceiling over sudden bursts, by gain and not by clipping', async () => {
    const take = await through(formula('(t % 0.1 > 0.05) * 20 * sin(tau * 3001 * t)'), 'limiter', {
      ceiling: -6,
      release: 0.01,
    });
    const ceiling = 10 ** (-6 / 20);
    expect(take.peak).toBeLessThanOrEqual(ceiling + 1e-6);
    expect(take.peak).toBeGreaterThan(0.99 * ceiling);
    const isAtCeiling = (frame: number) => Math.abs(take.samples[frame] ?? 0) > 0.9999 * ceiling;
    expect(
      take.samples.some((_, frame) => isAtCeiling(frame) && isAtCeiling(frame + 1) && isAtCeiling(frame + 2)),
    ).toBe(false);
  });

  test('does not distort a bass note, and passes a quiet sound as it is', async () => {
    const bass = (await through(sine(55, 4), 'limiter')).slice(0.1);
    expect(decibels(bass.amplitudeAt(165) / bass.amplitudeAt(55))).toBeLessThan(-80);
    const quiet = await through(formula('(t == 0) * 0.5'), 'limiter');
    expect([quiet.samples[63], quiet.mean * quiet.samples.length]).toEqual([0.5, 0.5]);
  });
});

test('follower reads the amplitude, rises and falls in its times, and gates', async () => {
  const [level, gate] = await probe(
    {
      burst: formula('(t < 0.25) * 0.5 * cos(tau * 2000 * t)'),
      node: ['follower', { attack: 0.002, release: 0.1, threshold: -12 }],
    },
    ['burst > node'],
    ['node.out', 'node.gate'],
  );
  expect(level.at(0.002)).toBeCloseTo(0.5 * (1 - 1 / Math.E), 2);
  expect(level.at(0.2)).toBeCloseTo(0.5, 2);
  expect(level.at(0.352)).toBeCloseTo(0.5 / Math.E, 2);
  expect([gate.rises().length, gate.at(0.38), gate.at(0.4)]).toEqual([1, 1, 0]);
});

test.each([
  ['power', Math.cos(Math.PI / 8), Math.sin(Math.PI / 8)],
  ['linear', 0.75, 0.25],
])('crossfade blends by a %s law', async (curve, a, b) => {
  const take = await hear({ a: sine(300), b: sine(700), node: ['crossfade', { mix: 0.25, curve }] }, [
    'a > node.a',
    'b > node.b',
    'node > out',
  ]);
  expect(take.amplitudeAt(300)).toBeCloseTo(a / 2, 4);
  expect(take.amplitudeAt(700)).toBeCloseTo(b / 2, 4);
});

test('panner places a sound, and turns it down with distance', async () => {
  const ahead = await through(sine(440), 'panner');
  expect([ahead.amplitudeAt(440), ahead.right.amplitudeAt(440)]).toEqual([
    expect.closeTo(0.3536, 3),
    expect.closeTo(0.3536, 3),
  ]);
  const right = await through(sine(440), 'panner', { x: 4, z: 0 });
  expect([right.amplitudeAt(440), right.right.amplitudeAt(440)]).toEqual([
    expect.closeTo(0, 3),
    expect.closeTo(0.125, 3),
  ]);
});
