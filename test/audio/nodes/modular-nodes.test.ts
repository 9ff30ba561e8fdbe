import { describe, expect, test } from 'vitest';
import { cents, decibels, record } from '../../../audio/testing/index.ts';

const formula = (text) => ['expression', { formula: text }];

/** One node, with a formula of time at its first input. */
const through = (input, node, options?) =>
  record({ nodes: { input: formula(input), node }, cables: ['input > node', 'node > out'] }, options);

async function gainAt(hertz, node) {
  const take = await through(`0.01 * sin(2 * pi * ${hertz} * t)`, node);
  return decibels(take.slice(0.25).amplitudeAt(hertz) / 0.01);
}

describe('filters', () => {
  test.each([100, 1000, 15_000])('have their cutoff at %d Hz', async (cutoff) => {
    expect(await gainAt(cutoff, ['svf', { cutoff, resonance: 0 }])).toBeCloseTo(-3.01, 1);
    expect(await gainAt(cutoff, ['svf', { cutoff, resonance: 0, mode: 'highpass' }])).toBeCloseTo(-3.01, 1);
    expect(await gainAt(cutoff, ['svf', { cutoff, resonance: 0.8, mode: 'bandpass' }])).toBeCloseTo(0, 1);
    expect(await gainAt(cutoff, ['svf', { cutoff, mode: 'notch' }])).toBeLessThan(-70);
    expect(await gainAt(cutoff, ['ladder', { cutoff, resonance: 0 }])).toBeCloseTo(-12.04, 1);
  });

  test.each([
    ['svf', -12],
    ['ladder', -24],
  ])('%s falls by %d dB an octave', async (type, slope) => {
    const node = [type, { cutoff: 100, resonance: 0 }];
    expect((await gainAt(2000, node)) - (await gainAt(1000, node))).toBeCloseTo(slope, 0);
  });

  test('the ladder sings at its cutoff', async () => {
    const take = (
      await through('t < 0.001', ['ladder', { cutoff: 880, resonance: 1 }], { seconds: 1 })
    ).slice(0.6);
    expect(Math.abs(cents(take.pitch(), 880))).toBeLessThan(1);
    expect(take.rms).toBeGreaterThan(0.1);
  });

  test.each(['svf', 'ladder'])(
    '%s is stable at full resonance, swept from end to end at audio rate',
    async (type) => {
      for (const frequency of [300, 3001, 11_000]) {
        const take = await record({
          nodes: {
            saw: 'vco',
            sweep: ['vco', { wave: 'pulse', frequency }],
            filter: [type, { resonance: 1, cutoff: 10_000 }],
          },
          cables: ['saw > filter', 'sweep > filter.cutoff * 15000', 'filter > out * 0.01'],
        });
        expect(take.statuses.size).toBe(0);
        expect(take.peak).toBeLessThan(0.5);
        expect(take.slice(0.4).rms).toBeGreaterThan(0.001);
      }
    },
  );

  test('a tail ends in zeros, and not in denormal numbers', async () => {
    const take = await through('t == 0', ['svf', { cutoff: 100 }]);
    expect(take.slice(0.2).peak).toBe(0);
  });
});

describe('adsr', () => {
  const times = { attack: 0.05, decay: 0.1, sustain: 0.4, release: 0.2 };
  const firstFrame = (take, from, isThere) =>
    take.samples.findIndex((level, i) => i >= from && isThere(level));

  test('takes the time of each knob, to a sample or two', async () => {
    const take = await through('t < 0.25', ['adsr', times]);
    expect(take.at(0.025)).toBeCloseTo(0.5, 3);
    expect(Math.abs(firstFrame(take, 0, (level) => level >= 1) - 2400)).toBeLessThanOrEqual(2);
    expect(Math.abs(firstFrame(take, 2400, (level) => level <= Math.fround(0.4)) - 7200)).toBeLessThanOrEqual(
      2,
    );
    expect(take.at(0.24)).toBeCloseTo(0.4, 6);
    expect(Math.abs(firstFrame(take, 12_000, (level) => level === 0) - 21_600)).toBeLessThanOrEqual(2);
  });

  test('makes no step when it is released in the attack, or struck again in the release', async () => {
    const take = await through('t % 0.04 < 0.03', ['adsr', times]);
    expect(take.peak).toBe(1);
    expect(take.largestStep).toBeLessThan(0.001);
  });

  test('with all times at zero, is the gate times the sustain', async () => {
    const take = await through('t >= 0.1 && t < 0.2', [
      'adsr',
      { attack: 0, decay: 0, release: 0, sustain: 0.5 },
    ]);
    expect([0.09, 0.1, 0.11, 0.2].map((time) => take.at(time))).toEqual([0, 1, 0.5, 0]);
  });
});

describe('delay-line', () => {
  test.each([0, 1, 2, 3, 1000])('set to %d samples, delays by that, but at least one', async (samples) => {
    const take = await through('t == 0', ['delay-line', { time: samples / 48_000 }]);
    expect(take.samples[Math.max(1, samples)]).toBeCloseTo(1, 3);
  });

  test('makes a Karplus-Strong string that is in tune at 2 kHz', async () => {
    // The mean of a sample and the one before is half a sample late, and the line makes up the rest.
    const period = 48_000 / 2000.7;
    const take = await record({
      nodes: {
        pluck: formula('t < 0.0002'),
        string: ['delay-line', { time: (period - 0.5) / 48_000 }],
        before: ['delay-line', { time: 0 }],
        mean: ['vca', { gain: 0.5 }],
      },
      cables: [
        'pluck > string',
        'string > before',
        'string > mean',
        'before > mean',
        'mean > string',
        'mean > out * 0.5',
      ],
    });
    expect(Math.abs(cents(take.slice(0.01, 0.2).pitch(1000, 3000), 2000.7))).toBeLessThan(0.5);
  });
});

test('the mixer sums its inputs and their voices', async () => {
  const take = await record({
    nodes: {
      six: ['voices', { count: 6 }],
      one: 'constant',
      mix: ['mixer', { level1: 0.02, level4: 0.5, level: 0.5 }],
    },
    cables: ['six > mix.in1', 'one > mix.in4', 'mix > out'],
  });
  expect(take.mean).toBeCloseTo((15 * 0.02 + 0.5) * 0.5, 6);
});

test('pan places each voice, and a filter after it keeps the sides apart', async () => {
  const take = await record({
    nodes: {
      three: ['voices', { count: 3 }],
      tone: ['vco', { wave: 'sine', frequency: 100 }],
      pan: ['pan', { pan: -1 }],
      filter: ['svf', { cutoff: 20_000 }],
    },
    cables: [
      'three > tone.frequency * 100',
      'three > pan.pan',
      'tone > pan',
      'pan > filter',
      'filter > out * 0.25',
    ],
  });
  const levels = (side) => [100, 200, 300].map((hertz) => +(4 * side.amplitudeAt(hertz)).toFixed(3));
  expect([levels(take), levels(take.right)]).toEqual([
    [1, +Math.SQRT1_2.toFixed(3), 0],
    [0, +Math.SQRT1_2.toFixed(3), 1],
  ]);
});

test('slew takes its times', async () => {
  const linear = await through('t < 0.3', ['slew', { rise: 0.2, fall: 0.1 }]);
  expect([0.1, 0.25, 0.325, 0.45].map((time) => +linear.at(time).toFixed(3))).toEqual([0.5, 1, 0.75, 0]);
  expect((await through('1', ['slew', { rise: 0.2, curve: 'exponential' }])).at(0.2)).toBeCloseTo(0.99, 4);
});

test('sample-hold holds what it had at each trigger', async () => {
  const take = await record({
    nodes: { ramp: formula('t'), clock: ['lfo', { wave: 'square', frequency: 10 }], hold: 'sample-hold' },
    cables: ['ramp > hold', 'clock > hold.trigger', 'hold > out'],
  });
  expect([...new Set(take.samples)]).toEqual([0, 0.1, 0.2, 0.3, 0.4].map(Math.fround));
});

test.each([
  ['add', { b: 0.25 }, -0.35],
  ['subtract', { b: 0.25 }, -0.85],
  ['multiply', { b: 0.25 }, -0.15],
  ['divide', { b: 2 }, -0.3],
  ['divide', { b: 0 }, 0],
  ['modulo', { b: 0.25 }, 0.15],
  ['minimum', { b: 0.25 }, -0.6],
  ['maximum', { b: 0.25 }, 0.25],
  ['absolute', {}, 0.6],
  ['round', {}, -1],
  ['compare', { b: -0.7 }, 1],
  ['compare', { b: -0.7, test: 'below' }, 0],
  ['logic', { operation: 'nor' }, 1],
  ['logic', { operation: 'or' }, 0],
  ['scale', { low: 0.5, high: 1 }, 0.6],
  ['scale', { low: 1 / 32, high: 1, curve: 'exponential' }, 1 / 16],
  ['scale', { 'in-low': 0, low: 0.5, clamp: true }, 0.5],
])('%s with %o makes of -0.6: %d', async (type, params, expected) => {
  expect((await through('-0.6', [type, params], { seconds: 0.01 })).mean).toBeCloseTo(expected, 6);
});

describe('expression', () => {
  const { sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, exp, log, log10, sqrt, abs, trunc } =
    Math;

  test.each([
    ['sin(9 * a) * cos(7 * a)', (a) => sin(9 * a) * cos(7 * a)],
    ['tan(a) + atan(5 * a) + atan2(0.3, a)', (a) => tan(a) + atan(5 * a) + atan2(0.3, a)],
    ['asin(a) - 2 * acos(a)', (a) => asin(a) - 2 * acos(a)],
    ['sinh(a) + cosh(a) + tanh(9 * a)', (a) => sinh(a) + cosh(a) + tanh(9 * a)],
    [
      'exp(2 * a) + log(a + 1.5) + log10(abs(a) + 0.01)',
      (a) => exp(2 * a) + log(a + 1.5) + log10(abs(a) + 0.01),
    ],
    [
      '-a^2 + 2^a + pow(a + 1, a + 2) + sqrt(a + 1)',
      (a) => -(a ** 2) + 2 ** a + (a + 1) ** (a + 2) + sqrt(a + 1),
    ],
    ['a^(3 + 0 * b + (t < 0)) + 2^3^0.5', (a) => a ** 3 + 2 ** (3 ** 0.5)],
    ['1 - a - 2 / 4 / 2 * A', (a) => 1 - a - a / 4],
    [
      'a > 0.5 || a < -0.5 && !b ? trunc(3 * a) : clamp(a, -0.1, 0.2)',
      (a) => (abs(a) > 0.5 ? trunc(3 * a) : Math.min(0.2, Math.max(-0.1, a))),
    ],
    ['rate / 1e4 + PI', () => 4.8 + Math.PI],
  ])('%s', async (text, expected) => {
    const take = await record(
      {
        nodes: { ramp: formula('(t * rate - 127.5) / 128'), node: formula(text) },
        cables: ['ramp > node', 'node > out * 0.0625'],
      },
      { seconds: 256 / 48_000 },
    );
    for (const [i, sample] of take.samples.entries())
      expect(16 * sample).toBeCloseTo(expected((i - 127.5) / 128), 4);
  });

  test('a tone made from t is still pure after a minute', async () => {
    const take = await through('sin(2 * pi * 1000 * t)', 'vca', { seconds: 60 });
    for (const [i, sample] of take.slice(59.99).samples.entries())
      expect(sample).toBeCloseTo(sin((Math.PI * i) / 24), 5);
  });

  test('a node that gives NaN is marked, and neither what follows it nor the rest of the patch suffers', async () => {
    const take = await record({
      nodes: {
        bad: formula('t < 0.1 ? sqrt(-1 - t) : 0.25'),
        filter: 'svf',
        tone: ['vco', { wave: 'sine' }],
      },
      cables: ['bad > filter', 'tone > filter * 0.5', 'filter > out'],
    });
    expect([...take.statuses.keys()]).toEqual(['bad']);
    expect(take.slice(0.01, 0.1).amplitudeAt(440)).toBeGreaterThan(0.45);
    expect(take.slice(0.25).mean).toBeCloseTo(0.25, 4);
  });

  test('lanes that hold no voice raise no alarm', async () => {
    const nodes = { three: ['voices', { count: 3 }], node: formula('1 / (3 - a)') };
    const take = await record({ nodes, cables: ['three > node', 'node > out * 0.5'] });
    expect([take.mean, take.statuses.size]).toEqual([expect.closeTo(11 / 12, 6), 0]);
  });
});
