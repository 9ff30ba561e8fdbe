import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UNITS } from '../../../graph/node-spec.ts';
import { formatNumber, noteName } from '../../../graph/values/format-value.ts';
import { parseNote, parseNumber } from '../../../graph/values/parse-value.ts';
import { nudged, travelOf, valueAt } from '../../../graph/values/taper.ts';

test.each([
  ['1.2k', 'Hz', 1200],
  [' 440 hz ', 'Hz', 440],
  ['A4', 'Hz', 440],
  ['c4', 'Hz', 261.6256],
  ['Bb3', 'st', -11],
  ['250ms', 's', 0.25],
  ['-6 dB', undefined, 0.5012],
  ['−6 dB', 'dB', -6],
  ['0,5', undefined, 0.5],
  ['0,125', 's', 0.125],
  ['25%', undefined, 0.25],
  ['1e-3', undefined, 0.001],
  ['1 oct', 'cents', 1200],
])('%s in %s is %d', (text, unit, value) => {
  expect(parseNumber(text, unit).value).toBeCloseTo(value, 4);
});

test.each([
  ['1,200', 'Hz', '"1,200" is ambiguous: write 1200 or 1.200'],
  ['250ms', 'Hz', '"250ms" is not a number in Hz'],
  ['', undefined, '"" is not a number'],
  ['1 200', 'Hz', '"1 200" is not a number'],
  ['Infinity', undefined, '"Infinity" is not a number'],
])('%j in %s is refused', (text, unit, problem) => {
  expect(parseNumber(text, unit)).toEqual({ problem });
});

const unit = fc.constantFrom(undefined, ...UNITS);

test('any text gives a finite number or a reason', () => {
  const text = fc.string({ unit: fc.constantFrom(...'0139.,-+e kA#%', 'hz', 'ms', 'dB', 'constructor') });
  const property = fc.property(text, unit, (typed, inUnit) => {
    const { value, problem } = parseNumber(typed, inUnit);
    expect(Number.isFinite(value) || problem.includes(typed)).toBe(true);
  });
  fc.assert(property, { seed: 4, numRuns: 3000 });
});

test('what a face shows can be typed back', () => {
  const property = fc.property(fc.double({ min: 0.001, max: 99_999, noNaN: true }), unit, (value, inUnit) => {
    expect(Math.abs(parseNumber(formatNumber(value, inUnit), inUnit).value / value - 1)).toBeLessThan(0.0051);
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
  for (let pitch = -60; pitch < 60; pitch++) expect(parseNote(noteName(pitch))).toBe(pitch);
});

test('a log knob gives each decade the same travel', () => {
  const frequency = { default: 440, min: 20, max: 20_000, taper: 'log' };
  expect([0, 1 / 3, 2 / 3, 1].map((travel) => valueAt(frequency, travel))).toEqual([20, 200, 2000, 20_000]);
  expect(travelOf(frequency, 200)).toBeCloseTo(1 / 3);
  expect(travelOf(frequency, -5)).toBe(0);
});

test('a stepped knob moves a whole step for the smallest nudge, and stops at its ends', () => {
  const count = { default: 4, min: 1, max: 128, step: 1 };
  expect([nudged(count, 4, 0.001), nudged(count, 4, -0.01), nudged(count, 128, 0.1)]).toEqual([5, 3, 128]);
});

test('a value beyond the range is nudged from where it is', () => {
  const knob = { default: 1, min: -1, max: 1 };
  expect([nudged(knob, 2000, -0.01), nudged(knob, 2000, 0.01), nudged(knob, -50, 0.01)]).toEqual([
    1960, 2040, -49,
  ]);
  expect(nudged({ default: 1, min: 1, max: 100, taper: 'log' }, 0, 0.01)).toBeCloseTo(1, 1);
});
