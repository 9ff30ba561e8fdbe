import { describe, expect, test } from 'vitest';
import { cents, decibels } from '../../../../audio/testing/index.ts';
import { bandLevel, worstAlias } from '../measure.ts';
import { formula, hear, sine, through } from '../rig.ts';

describe('pitch-shift', () => {
  test.each([
    [440, 7],
    [82.4, 12],
    [1000, -12],
    [3000, 0.3],
    [440, 24],
  ])('takes %f Hz by %f semitones, as loud and with nothing beside it', async (hertz, shift) => {
    const take = (await through(sine(hertz), 'pitch-shift', { shift }, 1)).slice(0.3);
    const wanted = hertz * 2 ** (shift / 12);
    expect(Math.abs(cents(take.pitch(), wanted))).toBeLessThan(0.5);
    expect(Math.abs(decibels(take.amplitudeAt(wanted) / 0.5))).toBeLessThan(0.3);
    expect(worstAlias(take, wanted)).toBeLessThan(-55);
  });

  test('transposes each note of a chord', async () => {
    const chord = formula('0.2 * (sin(tau * 262 * t) + sin(tau * 392 * t) + sin(tau * 659 * t))');
    const take = (await through(chord, 'pitch-shift', { shift: 5 }, 1)).slice(0.3);
    for (const hertz of [262, 392, 659]) expect(take.amplitudeAt(hertz * 2 ** (5 / 12))).toBeCloseTo(0.2, 2);
  });

  test('has its dry sound in step with the shifted one, and drops what would fold back', async () => {
    const sweep = formula('0.5 * sin(tau * (200 + 3000 * t) * t)');
    const [dry, wet] = [await through(sweep, 'pitch-shift', { mix: 0 }), await through(sweep, 'pitch-shift')];
    expect(wet.slice(0.2).distanceTo(dry.slice(0.2))).toBeLessThan(1e-3);
    expect(
      decibels((await through(sine(17_000), 'pitch-shift', { shift: 12 })).slice(0.3).peak / 0.5),
    ).toBeLessThan(-45);
  });
});

test.each([
  [1000, 130],
  [60, 500],
  [9000, -2000],
])('frequency-shift moves %i Hz by %i, with the other sideband 80 dB down', async (hertz, shift) => {
  const take = (await through(sine(hertz), 'frequency-shift', { shift }, 1)).slice(0.5);
  expect(take.amplitudeAt(hertz + shift)).toBeCloseTo(0.5, 3);
  expect(decibels(take.amplitudeAt(Math.abs(hertz - shift)) / 0.5)).toBeLessThan(-80);
});

test("a vocoder gives the carrier's partials where the voice has its energy, and only while it speaks", async () => {
  const take = await hear(
    {
      voice: formula('(t < 0.5) * 0.3 * sin(tau * 1030 * t)'),
      saw: ['vco', { frequency: 100 }],
      a: 'vocoder',
    },
    ['voice > a', 'saw > a.carrier * 0.5', 'a > out'],
    1,
  );
  const spoken = take.slice(0.1, 0.5);
  expect(Math.abs(spoken.pitch() - 1030)).toBeLessThan(100);
  expect(Math.abs(spoken.pitch() / 100 - Math.round(spoken.pitch() / 100))).toBeLessThan(0.01);
  expect(bandLevel(spoken, 700, 1400) - bandLevel(spoken, 50, 450)).toBeGreaterThan(20);
  expect(Math.abs(decibels(spoken.rms / (0.3 * Math.SQRT1_2)))).toBeLessThan(6);
  expect(take.slice(0.9).peak).toBeLessThan(1e-5);
});

test('freeze holds a note at its pitch and level after it has ended, and lets go', async () => {
  const take = await hear(
    {
      note: formula('(t < 0.4) * 0.4 * sin(tau * 331 * t)'),
      pedal: formula('t > 0.3 && t < 2'),
      a: ['freeze', { blur: 0 }],
    },
    ['note > a', 'pedal > a.gate', 'a > out'],
    2.3,
  );
  expect(take.slice(0.1, 0.3).amplitudeAt(331)).toBeCloseTo(0.4, 3);
  expect(Math.abs(cents(take.slice(1, 2).pitch(), 331))).toBeLessThan(0.5);
  expect(take.slice(1.7, 2).amplitudeAt(331)).toBeCloseTo(0.4, 2);
  expect(take.slice(2.11).peak).toBe(0);
});
