import { expect, test } from 'vitest';
import { formula, hear, RATE } from '../rig.ts';

const at = (take, ...times) => times.map((time) => Number(take.at(time).toFixed(2)) + 0);

test.each([
  ['once', [0.5, 1, 0.5, 0, 0]],
  ['hold', [0.5, 1, 1, 1, 0.75]],
  ['loop', [0.5, 1, 0.5, 0, 0.5]],
])('a function in the mode %s rises and falls in its times', async (mode, levels) => {
  const take = await hear({ go: formula('t < 0.3'), a: ['function', { mode, rise: 0.1, fall: 0.2 }] }, [
    'go > a',
    'a > out',
  ]);
  const looped = await hear({ a: ['function', { mode, rise: 0.1, fall: 0.2 }] }, ['a > out']);
  expect(at(mode === 'loop' ? looped : take, 0.05, 0.1, 0.2, 0.2999, 0.35)).toEqual(levels);
});

test("a function's end comes once a cycle", async () => {
  const take = await hear({ a: ['function', { mode: 'loop', rise: 0.05, fall: 0.1 }] }, ['a.end > out']);
  expect(take.rises().map((frame) => (frame / RATE).toFixed(3))).toEqual(['0.150', '0.300', '0.450']);
});

test('an lfo with a clock makes a cycle of so many pulses, and does not drift', async () => {
  const take = await hear(
    { clock: ['clock', { tempo: 133 }], a: ['lfo', { steps: 8, wave: 'saw' }] },
    ['clock > a.clock', 'a > out'],
    10,
  );
  const cycle = (2 * 60) / 133;
  expect(at(take, 1.25 * cycle, 10.05 * cycle, 10.9 * cycle)).toEqual([-0.5, -0.9, 0.8]);
});

test('drift covers its range with no jump or corner', async () => {
  const take = await hear({ a: ['drift', { frequency: 50 }] }, ['a > out'], 2);
  expect(take.peak).toBeGreaterThan(0.9);
  // The steepest that smoothstep can be, over the whole range.
  expect(take.largestStep).toBeLessThan((1.5 * 2 * 50) / RATE);
  expect(take.rms).toBeCloseTo(0.5, 1);
});
