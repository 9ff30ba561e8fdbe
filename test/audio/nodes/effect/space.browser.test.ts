import { describe, expect, test } from 'vitest';
import { cents, decibels, type Take } from '../../../../audio/testing/index.ts';
import {
  CLICK,
  decayTime,
  formula,
  gainAt,
  hear,
  powerIn,
  probe,
  RATE,
  sine,
  through,
  withFile,
} from '../rig.ts';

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
        echo: ['echo', { steps: 3, feedback: 0, mix: 1, tone: 20_000 }],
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
