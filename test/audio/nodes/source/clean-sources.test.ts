import { describe, expect, test } from 'vitest';
import { decibels } from '../../../../audio/testing/index.ts';
import { bandLevel } from '../measure.ts';
import { decayTime, formula, hear, midi, probe, RATE, withFile } from '../rig.ts';

const tone = (hertz: number, length: number, rate = RATE, phase = 0) =>
  withFile(length, (frame) => 0.5 * Math.sin((2 * Math.PI * hertz * frame) / rate + phase), rate);

test.each([869, 880, 1095, 1740])(
  'a wavetable keeps its treble under vibrato, at %i Hz',
  async (frequency) => {
    const take = await hear(
      { vibrato: ['lfo', { frequency: 5 }], a: ['wavetable', { position: 1, frequency }] },
      ['vibrato > a.pitch * 0.3', 'a > out * 0.5'],
      0.25,
    );
    // One harmonic near 17 kHz, wherever the vibrato has taken it.
    const harmonic = Math.floor(17_000 / frequency) * frequency;
    const levels = Array.from({ length: 20 }, (_, index) => {
      const part = take.slice(index / 100, index / 100 + 0.011);
      return decibels(part.amplitudeAt(part.pitch(harmonic - frequency / 2, harmonic + frequency / 2)));
    });
    expect(Math.max(...levels) - Math.min(...levels)).toBeLessThan(2);
  },
);

describe('sampler', () => {
  test.each([
    [10_000, 0],
    [13_000, 0],
    [15_500, 0],
    [12_000, -12],
  ])('leaves no image of %i Hz in a 44.1 kHz file above -80 dB, tuned by %i', async (hertz, tune) => {
    const take = await hear(
      { a: ['sampler', { file: 'f', tune }] },
      ['a > out'],
      0.5,
      tone(hertz, 44_100, 44_100),
    );
    const { amplitudes, binWidth } = take.slice(0.1).spectrum();
    const heard = hertz * 2 ** (tune / 12);
    const others = amplitudes.filter((_, bin) => Math.abs(bin * binWidth - heard) > 200);
    expect(decibels(Math.max(...others) / 0.5)).toBeLessThan(-80);
    expect(take.slice(0.1).amplitudeAt(heard)).toBeCloseTo(0.5, 3);
  });

  test.each([
    [{}, 0],
    [{ tune: -5 }, 1],
    [{ tune: 7, start: 0.5 }, 2],
    [{ end: 0.5, crossfade: 0 }, 1],
    [{ start: 1, end: 0, tune: 1 }, 0.5],
  ])('adds no click to a perfect loop, with %o', async (params, phase) => {
    const loop = ['sampler', { file: 'f', mode: 'loop', ...params }];
    const { samples } = (await hear({ a: loop }, ['a > out'], 0.5, tone(1000, 4800, RATE, phase))).slice(
      0.02,
    );
    // Each sample of a pure sine follows from the two beside it.
    const factor = 2 * Math.cos((2 * Math.PI * 1000 * 2 ** ((params.tune ?? 0) / 12)) / RATE);
    const errors = samples
      .subarray(2)
      .map((next, i) => Math.abs(next + samples[i] - factor * samples[i + 1]));
    expect(decibels(Math.max(...errors) / 0.5)).toBeLessThan(-70);
  });
});

test.each([
  [55, 48_000],
  [1760, 44_100],
  [3520, 48_000],
  [4186, 48_000],
  [7040, 96_000],
])('a pluck of %i Hz rings for its 3 s, at %i Hz', async (frequency, sampleRate) => {
  const take = await hear(
    { gate: formula('t < 0.1'), a: ['pluck', { frequency }] },
    ['gate > a.gate', 'a > out'],
    1,
    {
      sampleRate,
    },
  );
  const time = decayTime(take, 0.15, 0.75, (part) => part.amplitudeAt(frequency), 0.2);
  expect(Math.abs(time / 3 - 1)).toBeLessThan(0.05);
});

test.each([44_100, 96_000, 192_000])(
  'white noise at %i Hz has the same level in each band',
  async (sampleRate) => {
    const take = await hear({ a: 'noise' }, ['a > out'], 2, { sampleRate });
    for (const low of [500, 2000, 8000]) {
      // An even spread from -1 to 1 has a power of a third, here over 24 kHz.
      expect(Math.abs(bandLevel(take, low, 2 * low) - 10 * Math.log10(low / 24_000 / 3))).toBeLessThan(0.5);
    }
  },
);

describe('a voice that is taken for a note of another velocity', () => {
  const keys = ['keyboard', { voices: 1 }];
  const first = midi(0, [0x90, 45, 127]);

  test.each([
    ['held', [first]],
    ['dying away', [first, midi(0.09, [0x80, 45, 0])]],
  ])('does not click while %s', async (_, before) => {
    const take = await hear(
      { keys, a: ['vco', { wave: 'sine' }], shape: 'adsr', touch: 'multiply', amp: ['vca', { gain: 0 }] },
      ['keys.pitch > a.pitch', 'keys.gate > shape', 'shape > touch.a', 'keys.velocity > touch.b'].concat([
        'touch > amp.gain',
        'a > amp',
        'amp > out * 0.5',
      ]),
      0.2,
      { messages: [...before, midi(0.1023, [0x90, 47, 30])] },
    );
    // The steepest slope of the sine itself.
    expect(take.slice(0.05).largestStep).toBeLessThan((0.5 * 2 * Math.PI * 110) / RATE);
  });

  test('has its new velocity as its gate opens, within 3 ms', async () => {
    const messages = [first, midi(0.1, [0x90, 47, 1])];
    const [gate, velocity] = await probe({ keys }, [], ['keys.gate', 'keys.velocity'], 0.2, { messages });
    const [, opens] = gate.rises();
    expect(opens / RATE).toBeLessThanOrEqual(0.103);
    expect(velocity.samples[opens]).toBeCloseTo(1 / 127, 5);
  });
});
