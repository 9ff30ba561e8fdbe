import { describe, expect, test } from 'vitest';
import { cents, decibels, record } from '../../../../audio/testing/index.ts';

const vco = (params, options?) =>
  record({ nodes: { a: ['vco', params] }, cables: ['a > out * 0.5'] }, options);

/** In decibels from the strongest harmonic: the strongest of all else below a frequency. */
function worstAlias(take, fundamental, below) {
  const { amplitudes, binWidth } = take.slice(0.01).spectrum();
  const offHarmonic = (hertz) =>
    Math.abs(hertz - Math.round(hertz / fundamental) * fundamental) > 30 * binWidth;
  const others = amplitudes.filter((_, bin) => bin * binWidth < below && offHarmonic(bin * binWidth));
  return decibels(Math.max(...others) / Math.max(...amplitudes));
}

describe('vco', () => {
  test.each(['saw', 'pulse', 'triangle'])(
    'a %s at 2,637 Hz has no alias within 70 dB, below 10 kHz',
    async (wave) => {
      expect(worstAlias(await vco({ wave, frequency: 2637 }), 2637, 10_000)).toBeLessThan(-70);
    },
  );

  test('a saw at 15 kHz, where its edges overlap, has no alias within 50 dB either', async () => {
    expect(worstAlias(await vco({ frequency: 15_100 }), 15_100, 10_000)).toBeLessThan(-50);
  });

  test("the sine's distortion and noise are below -120 dB", async () => {
    const { samples } = await vco({ wave: 'sine', frequency: 1000 });
    const error = samples.reduce(
      (sum, sample, i) => sum + (2 * sample - Math.sin((Math.PI * i) / 24)) ** 2,
      0,
    );
    expect(decibels(Math.sqrt((2 * error) / samples.length))).toBeLessThan(-120);
  });

  test.each([
    ['saw', 0.5, (n) => 2 / (Math.PI * n)],
    ['triangle', 0.5, (n) => ((n % 2) * 8) / (Math.PI * n) ** 2],
    ['pulse', 0.2, (n) => (4 * Math.abs(Math.sin(Math.PI * n * 0.2))) / (Math.PI * n)],
  ])('a %s has the harmonics of its Fourier series', async (wave, width, amplitude) => {
    const take = await vco({ wave, width, frequency: 100 });
    for (let n = 1; n <= 6; n++) expect(2 * take.amplitudeAt(100 * n)).toBeCloseTo(amplitude(n), 3);
  });

  test.each([-48, -20.5, 0, 7, 50])('is within 0.01 cent at a pitch of %d', async (value) => {
    const nodes = { note: ['constant', { value }], a: ['vco', { wave: 'sine' }] };
    const take = await record(
      { nodes, cables: ['note > a.pitch', 'a > out'] },
      { seconds: 2, sampleRate: 44_100 },
    );
    expect(Math.abs(cents(take.pitch(), 440 * 2 ** (value / 12)))).toBeLessThan(0.01);
  });

  test('runs backwards below zero, so that deep FM has the sidebands of theory', async () => {
    const sine = (frequency) => ['vco', { wave: 'sine', frequency }];
    const take = await record({
      nodes: { a: sine(130), b: sine(500) },
      cables: ['b > a.frequency * 1000', 'a > out'],
    });
    // Bessel functions of the first kind, at an index of 2.
    for (const [n, bessel] of [0.2239, 0.5767, 0.3528].entries()) {
      expect(take.amplitudeAt(130 + 500 * n)).toBeCloseTo(bessel, 3);
      expect(take.amplitudeAt(Math.abs(130 - 500 * n))).toBeCloseTo(bessel, 3);
    }
    const [forwards, backwards] = [await vco({ frequency: 2637 }), await vco({ frequency: -2637 })];
    expect(
      Math.max(...backwards.samples.map((sample, i) => Math.abs(sample + forwards.samples[i]))),
    ).toBeLessThan(1e-5);
  });

  test.each(['saw', 'pulse', 'triangle', 'sine'])(
    "a synced %s has its master's period, and little aliasing",
    async (wave) => {
      const nodes = {
        master: ['vco', { wave: 'sine', frequency: 441.7 }],
        a: ['vco', { wave, frequency: 1187 }],
      };
      const take = await record({ nodes, cables: ['master > a.sync', 'a > out * 0.5'] });
      expect(take.amplitudeAt(3 * 441.7)).toBeGreaterThan(0.1);
      expect(worstAlias(take, 441.7, 10_000)).toBeLessThan(-60);
    },
  );
});

describe('lfo', () => {
  test('at 0.01 Hz, takes 100 seconds to a sample', async () => {
    const nodes = { a: ['lfo', { wave: 'square', frequency: 0.01 }] };
    const [, second] = (await record({ nodes, cables: ['a > out'] }, { seconds: 101 })).rises();
    expect(Math.abs(second - 4_800_000)).toBeLessThanOrEqual(1);
  });

  test('starts over at a reset', async () => {
    const nodes = { gate: ['expression', { formula: 't >= 0.3' }], a: ['lfo', { wave: 'triangle' }] };
    const take = await record({ nodes, cables: ['gate > a.reset', 'a > out'] });
    expect([0, 0.25, 0.3, 0.4].map((time) => +take.at(time).toFixed(3))).toEqual([0, 1, 0, 0.4]);
  });

  test('holds a new random value for each cycle', async () => {
    const take = await record({
      nodes: { a: ['lfo', { wave: 'random', frequency: 20 }] },
      cables: ['a > out'],
    });
    expect(new Set(take.samples).size).toBe(10);
  });
});

describe('noise', () => {
  test.each([
    ['white', 0, Math.sqrt(1 / 3)],
    ['pink', -3, 0.2],
    ['brown', -6, 0.2],
  ])('%s falls by %d dB an octave', async (color, slope, rms) => {
    const take = await record({ nodes: { a: ['noise', { color }] }, cables: ['a > out'] }, { seconds: 6 });
    const { amplitudes, binWidth } = take.spectrum();
    const density = (hertz) => {
      const bins = amplitudes.subarray(hertz / binWidth, (2 * hertz) / binWidth);
      return decibels(Math.sqrt(bins.reduce((sum, bin) => sum + bin * bin, 0) / bins.length));
    };
    expect((density(3200) - density(200)) / 4).toBeCloseTo(slope, 0);
    expect(take.rms / rms).toBeCloseTo(1, 1);
  });

  test('differs between nodes and between voices, so that they add by power', async () => {
    const nodes = {
      a: 'noise',
      b: 'noise',
      wide: ['voices', { count: 7 }],
      c: ['lfo', { wave: 'random', frequency: 24_000 }],
    };
    const take = await record({
      nodes,
      cables: ['a > out * 0.1', 'b > out * 0.1', 'wide > c.frequency * 0', 'c > out * 0.1'],
    });
    expect(take.rms).toBeCloseTo(0.1 * Math.sqrt(9 / 3), 2);
  });
});
