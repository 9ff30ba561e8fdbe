import { describe, expect, test } from 'vitest';
import { findHits } from '../../../../audio/nodes/source/samples/find-hits.ts';
import { cents, decibels } from '../../../../audio/testing/index.ts';
import { formula, hear, RATE, sine, withFile } from '../rig.ts';

const wave = (hertz, frame, rate = RATE) => Math.sin((2 * Math.PI * hertz * frame) / rate);

describe('stretch', () => {
  // Half a second of 440 Hz, and as much of 660.
  const twoNotes = withFile(44_100, (frame) => 0.5 * wave(frame < 22_050 ? 440 : 660, frame, 44_100), 44_100);
  const play = (params, file = twoNotes, seconds = 2.4) =>
    hear({ a: ['stretch', { file: 'f', ...params }] }, ['a > out'], seconds, file);

  test.each([
    [0.5, 0],
    [1, 7],
    [1.6, -5],
  ])('at a speed of %f and a shift of %i, keeps the two apart', async (speed, shift) => {
    const take = await play({ speed, shift });
    const [first, second] = [
      take.slice(0, 0.5 / speed - 0.06),
      take.slice(0.5 / speed + 0.06, 1 / speed - 0.06),
    ];
    expect(Math.abs(cents(first.pitch(), 440) - 100 * shift)).toBeLessThan(1);
    expect(Math.abs(cents(second.pitch(), 660) - 100 * shift)).toBeLessThan(1);
    // It is there from the first moment, and has no dip where the frames take over.
    for (const part of [first, second]) {
      const peaks = Array.from(
        { length: Math.floor(part.samples.length / 480) },
        (_, i) => part.slice(i / 100, (i + 1) / 100).peak,
      );
      expect(Math.max(...peaks.map((peak) => Math.abs(decibels(peak / 0.5))))).toBeLessThan(0.5);
    }
    expect(take.slice(1 / speed + 0.06).peak).toBeLessThan(1e-3);
  });

  test('at its own speed and pitch gives the file, in stereo', async () => {
    const sample = (frame, side) => 0.3 * wave(300 + 200 * side + frame / 50, frame);
    const take = await play({}, withFile(RATE, sample, RATE, 2), 0.5);
    for (const [side, { samples }] of [take, take.right].entries())
      expect(Math.max(...samples.map((heard, frame) => Math.abs(heard - sample(frame, side))))).toBeLessThan(
        1e-3,
      );
  });
});

describe('granular', () => {
  test('plays the place in a file that it is set to, transposed', async () => {
    const file = withFile(2 * RATE, (frame) => 0.4 * wave(frame < RATE ? 500 : 2000, frame));
    for (const [position, hertz] of [
      [0.1, 1000],
      [0.7, 4000],
    ]) {
      const take = await hear({ a: ['granular', { file: 'f', position, shift: 12 }] }, ['a > out'], 1, file);
      expect(Math.abs(take.pitch() - hertz)).toBeLessThan(15);
      expect(Math.abs(decibels(take.rms / (0.4 * Math.SQRT1_2)))).toBeLessThan(3);
    }
  });

  test('makes as many smooth grains of its input as it is asked for', async () => {
    const params = { density: 10, size: 0.04, spray: 0, spread: 0 };
    const take = await hear({ s: formula('0.5'), a: ['granular', params] }, ['s > a', 'a > out'], 1);
    expect(take.rises(0.25)).toHaveLength(10);
    // The steepest slope of a Hann window.
    expect(take.largestStep).toBeCloseTo((0.5 * Math.PI) / (0.04 * RATE), 5);
  });

  test('reads its input higher with no click', async () => {
    const take = await hear({ s: sine(200, 0.2), a: ['granular', { shift: 12 }] }, ['s > a', 'a > out'], 1);
    expect(Math.abs(take.slice(0.3).pitch() - 400)).toBeLessThan(15);
    expect(take.slice(0.3).largestStep).toBeLessThan((1.2 * take.peak * 2 * Math.PI * 400) / RATE);
  });
});

describe('slicer', () => {
  // A booming kick, a quiet tick over its tail, and two more drums.
  const hits = [
    [0, 55, 0.7, 0.15],
    [7000, 7000, 0.05, 0.02],
    [15_111, 300, 0.4, 0.05],
    [26_000, 900, 0.3, 0.05],
  ];
  const loop = (frame) =>
    hits.reduce(
      (sum, [start, hertz, peak, time]) =>
        frame < start
          ? sum
          : sum + peak * wave(hertz, frame - start) * Math.exp((start - frame) / (time * RATE)),
      0,
    );

  test('finds each hit within a millisecond before it, and nothing else', () => {
    const found = findHits(
      Float32Array.from({ length: 36_000 }, (_, frame) => loop(frame)),
      0.6,
    );
    expect(
      found.map((frame, index) => hits[index]?.[0] - frame).filter((early) => early >= 0 && early <= 48),
    ).toHaveLength(4);
    expect(found).toHaveLength(4);
  });

  test('plays the slice of a key, and stops at the next', async () => {
    const take = await hear(
      { d2: formula('-31'), go: formula('1'), a: ['slicer', { file: 'f' }] },
      ['d2 > a.pitch', 'go > a.gate', 'a > out'],
      0.5,
      withFile(36_000, loop),
    );
    expect(take.slice(0, 0.1).pitch()).toBeCloseTo(300, -1);
    expect(take.slice((26_000 - 15_111) / RATE + 0.002).peak).toBe(0);
  });

  test('steps through the slices when it has only a gate', async () => {
    const take = await hear(
      { go: formula('t % 0.1 < 0.05'), a: ['slicer', { file: 'f' }] },
      ['go > a.gate', 'a > out'],
      0.5,
      withFile(36_000, loop),
    );
    expect([0.2, 0.3].map((time) => Math.round(take.slice(time, time + 0.05).pitch(200) / 100))).toEqual([
      3, 9,
    ]);
  });
});
