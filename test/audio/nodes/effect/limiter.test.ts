import { expect, test } from 'vitest';
import { resample } from '../../../../audio/nodes/parts/resample.ts';
import { decibels } from '../../../../audio/testing/index.ts';
import { formula, hear, through } from '../rig.ts';

test('a sine whose peaks all fall between samples is held to the ceiling', async () => {
  const take = await through(formula('2 * sin(tau * (12000 * t + 0.125))'), 'limiter');
  expect(Math.abs(decibels(take.slice(0.2).amplitudeAt(12_000)) + 1)).toBeLessThan(0.1);
});

test('a hi-hat driven hard has a true peak within 0.5 dB of the ceiling', async () => {
  const { samples } = await hear(
    { clock: 'clock', hat: ['hat', { level: 1 }], limit: ['limiter', { gain: 12 }] },
    ['clock > hat', 'hat > limit', 'limit > out'],
  );
  const peak = resample(samples, 4).reduce((most, sample) => Math.max(most, Math.abs(sample)));
  expect(Math.abs(decibels(peak) + 1)).toBeLessThan(0.5);
});
