import { expect, test } from 'vitest';
import { cents, decibels } from '../../../../audio/testing/index.ts';
import { worstAlias } from '../measure.ts';
import { CLICK, formula, gainAt, hear, through } from '../rig.ts';

test.each([
  ['saw', 1760, 5000, 0.7],
  ['saw', 1319, 12_000, 0.2],
  ['pulse', 2637, 8000, 0.5],
  ['sine', 3520, 16_000, 0.3],
])(
  'at drive 4, a %s of %i Hz under a cutoff of %i has no alias above -70 dB',
  async (wave, frequency, cutoff, resonance) => {
    const take = await hear(
      { a: ['vco', { wave, frequency }], f: ['ladder', { cutoff, resonance, drive: 4 }] },
      ['a > f', 'f > out * 0.25'],
    );
    expect(worstAlias(take, frequency)).toBeLessThan(-70);
  },
);

test('a quiet sound is filtered alike, whether it is oversampled or not', async () => {
  const [plain, driven] = await Promise.all(
    [1, 1.001].map((drive) => through(formula('(t == 0) * 0.01'), 'ladder', { drive, resonance: 0.6 }, 0.05)),
  );
  for (const hertz of [100, 1000, 3000])
    expect(Math.abs(decibels(gainAt(driven, hertz) / gainAt(plain, hertz)))).toBeLessThan(0.6);
});

test.each([
  [110, 1],
  [440, 1],
  [5000, 4],
])('at full resonance and with no input, it sings at %i Hz', async (cutoff, drive) => {
  const take = (await hear({ f: ['ladder', { cutoff, drive, resonance: 1 }] }, ['f > out'], 1)).slice(0.6);
  expect(take.rms).toBeGreaterThan(0.1);
  expect(Math.abs(cents(take.pitch(), cutoff))).toBeLessThan(5);
});

test.each(['svf', 'ladder'])('%s follows its pitch input', async (type) => {
  const tracked = await hear({ click: CLICK, note: formula('12'), f: [type, { cutoff: 500 }] }, [
    'click > f',
    'note > f.pitch',
    'f > out',
  ]);
  expect(tracked.distanceTo(await through(CLICK, type, { cutoff: 1000 }))).toBeLessThan(1e-6);
});
