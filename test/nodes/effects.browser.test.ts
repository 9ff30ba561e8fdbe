import { describe, expect, test } from 'vitest';
import { cents, decibels, type Take } from '../../audio/testing/index.ts';
import type { ParamValues } from '../../graph/node-spec.ts';
import {
  aliasing,
  CLICK,
  decayTime,
  formula,
  gainAt,
  hear,
  type Nodes,
  powerIn,
  probe,
  RATE,
  sine,
  withFile,
} from './rig.ts';

const through = (
  source: Nodes[string],
  type: string,
  params: ParamValues = {},
  seconds = 0.5,
  options = {},
) => hear({ source, node: [type, params] }, ['source > node', 'node > out'], seconds, options);

const correlation = (a: Take, b: Take, lag = 0) =>
  a.samples.reduce((sum, sample, frame) => sum + sample * (b.samples[frame + lag] ?? 0), 0) /
  (a.samples.length * a.rms * b.rms);

describe('reverb', () => {
  test.each([
    [0.6, 0.1],
    [2, 0.5],
    [6, 1],
  ])('decays in %f s at a size of %f', async (decay, size) => {
    const take = await through(CLICK, 'reverb', { decay, size, damping: 0, mix: 1 }, 0.3 + decay * 0.7);
    const measured = decayTime(
      take,
      0.25,
      0.25 + decay / 2,
      (part) => Math.sqrt(powerIn(part, 200, 3000)),
      decay / 5,
    );
    expect(Math.abs(measured / decay - 1)).toBeLessThan(0.08);
  });

  test('has a tail as dense as noise, with no pitch, and different in each ear', async () => {
    const take = await through(CLICK, 'reverb', { decay: 10, damping: 0.1, mix: 1 }, 1);
    const early = take.slice(0.15, 0.19);
    // In Gaussian noise, 32% of the samples lie beyond the standard deviation.
    const { rms } = early;
    expect(
      early.samples.filter((sample) => Math.abs(sample) > rms).length / early.samples.length,
    ).toBeGreaterThan(0.27);

    // The bins of noise are spread such that their geometric mean is 0.56 of their mean power. Ringing lowers that.
    const { amplitudes, binWidth } = take.slice(0.3).spectrum();
    const band = amplitudes.slice(300 / binWidth, 2000 / binWidth);
    const mean = (of: (power: number) => number) =>
      band.reduce((sum, amplitude) => sum + of(amplitude ** 2), 0) / band.length;
    expect(Math.exp(mean(Math.log)) / mean((power) => power)).toBeGreaterThan(0.48);
    expect(Math.abs(correlation(take, take.right))).toBeLessThan(0.15);
  });

  test('waits for its predelay, and loses highs first', async () => {
    const take = await through(CLICK, 'reverb', { predelay: 0.1, damping: 0.7, mix: 1 }, 1);
    expect(take.slice(0, 0.1).peak).toBe(0);
    const timeIn = (low: number) =>
      decayTime(take, 0.2, 0.6, (part) => Math.sqrt(powerIn(part, low, 2 * low)), 0.2);
    expect(timeIn(4000)).toBeLessThan(0.6 * timeIn(300));
  });

  test.each([0.5, 2.5, 8])('is within 5 dB of the dry level at a decay of %f s', async (decay) => {
    const play = (mix: number) =>
      hear(
        { hiss: 'noise', band: ['svf', { mode: 'bandpass', cutoff: 600 }], room: ['reverb', { decay, mix }] },
        ['hiss > band', 'band > room', 'room > out'],
        2,
      );
    const [dry, wet] = [await play(0), await play(1)];
    expect(Math.abs(decibels(wet.slice(1).rms / dry.rms))).toBeLessThan(5);
  });
});

describe('convolver', () => {
  test('plays its impulse file, in time whatever its rate, and mixes it with the dry sound', async () => {
    const file = withFile(2400, (frame) => Number(frame === 1200), 24_000);
    const take = await through(CLICK, 'convolver', { file: 'f', mix: 0.75 }, 0.2, file);
    expect(take.at(0)).toBeCloseTo(0.25, 4);
    const wet = take.slice(0.01);
    expect(take.at(0.05)).toBe(wet.peak);
    expect(wet.rms ** 2 * wet.samples.length).toBeCloseTo(0.75 ** 2, 3);
  });

  test('is a room of 1.2 s with no file', async () => {
    const take = await through(CLICK, 'convolver', { mix: 1 }, 1);
    expect(decayTime(take, 0.05, 0.65, (part) => Math.sqrt(powerIn(part, 20, 1500)), 0.2)).toBeCloseTo(
      1.2,
      0.7,
    );
  });
});

describe('echo', () => {
  test('repeats left and right in turn, each time less by the feedback', async () => {
    const burst = formula('(t < 0.05) * 0.1 * sin(tau * 1000 * t)');
    const take = await through(burst, 'echo', {
      time: 0.1,
      feedback: 0.5,
      tone: 20_000,
      'ping-pong': 1,
      mix: 1,
    });
    const levels = (side: Take) =>
      [0, 0.1, 0.2, 0.3, 0.4].map((time) =>
        Number(
          side
            .slice(time, time + 0.05)
            .amplitudeAt(1000)
            .toFixed(3),
        ),
      );
    expect(levels(take)).toEqual([0, 0.1, 0, 0.025, 0]);
    expect(levels(take.right)).toEqual([0, 0, 0.05, 0, 0.012]);
  });

  test('takes its time from a clock, swung or not', async () => {
    const take = await hear(
      {
        clock: ['clock', { tempo: 150, swing: 0.25 }],
        click: formula('t == 0.5'),
        echo: ['echo', { steps: 3, feedback: 0, mix: 1 }],
      },
      ['clock > echo.clock', 'click > echo', 'echo > out'],
      1,
    );
    expect(take.rises()).toEqual([0.8 * RATE]);
  });

  test('stays bounded at full feedback', async () => {
    const [out] = await probe(
      { tone: sine(1000, 1), echo: ['echo', { time: 0.01, feedback: 1, mix: 1 }] },
      ['tone > echo'],
      ['echo'],
      2,
    );
    expect(out.peak).toBeLessThan(4);
  });
});

test('chorus detunes its two sides against each other, by the slope of its delay', async () => {
  const take = await through(sine(2000), 'chorus', { rate: 0.5, depth: 0.5, delay: 0.02, mix: 1 }, 1.1);
  // The delay swings by 5 ms, and at 1 s shrinks at its fastest.
  const slope = 0.005 * 2 * Math.PI * 0.5;
  expect(Math.abs(cents(take.slice(0.97, 1.03).pitch(), 2000 * (1 + slope)))).toBeLessThan(0.5);
  expect(Math.abs(cents(take.right.slice(0.97, 1.03).pitch(), 2000 * (1 - slope)))).toBeLessThan(0.5);
});

test('phaser has its notches where its all-passes turn by half a cycle, and sweeps them', async () => {
  const still = await through(CLICK, 'phaser', { depth: 0, feedback: 0, notches: 2, frequency: 500 }, 0.1);
  for (const eighths of [1, 3])
    expect(gainAt(still, 500 * Math.tan((eighths * Math.PI) / 8))).toBeLessThan(0.01);
  expect(gainAt(still, 500)).toBeCloseTo(1, 3);
  const swept = await through(
    sine(1000),
    'phaser',
    { rate: 1, depth: 0.4, feedback: 0, notches: 1, frequency: 500 },
    1,
  );
  expect(swept.slice(0.24, 0.26).peak).toBeLessThan(0.01);
  expect(swept.slice(0.74, 0.76).peak).toBeGreaterThan(0.4);
});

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
