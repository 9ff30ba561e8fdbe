import { describe, expect, test } from 'vitest';
import { decibels, record } from '../../../audio/testing/index.ts';

const sine = (frequency) => ['oscillator', { frequency }];

describe('output', () => {
  test('is unity with no latency and no fade, and gives mono to both sides', async () => {
    const take = await record({ nodes: { dc: ['constant', { value: 0.7 }] }, cables: ['dc > out'] });
    expect(new Set([...take.samples, ...take.right.samples])).toEqual(new Set([Math.fround(0.7)]));
  });

  test('sums with other outputs, and the sum stops at full scale', async () => {
    const nodes = { tone: sine(100), second: ['output', { level: 0.5 }] };
    const quiet = await record({ nodes, cables: ['tone > out * 0.2', 'tone > second * 0.2'] });
    expect(quiet.amplitudeAt(100)).toBeCloseTo(0.3, 4);
    expect((await record({ nodes, cables: ['tone > out * 0.9', 'tone > second'] })).peak).toBe(1);
  });

  test('leaves out a node that overflows, marks it, and plays the rest', async () => {
    const take = await record({
      nodes: { tone: sine(440), huge: ['constant', { value: 1e30 }], over: ['gain', { gain: 1e30 }] },
      cables: ['huge > over', 'over > out', 'tone > out * 0.5'],
    });
    expect(take.rms).toBeCloseTo(0.5 * Math.SQRT1_2, 4);
    expect([...take.statuses.keys()]).toEqual(['over']);
  });
});

describe('oscillator', () => {
  test('has its pitch, detuned in cents', async () => {
    const take = await record({
      nodes: { a: ['oscillator', { frequency: 300, detune: 700 }] },
      cables: ['a > out'],
    });
    expect(take.pitch()).toBeCloseTo(300 * 2 ** (7 / 12), 2);
  });

  test('adds what arrives at a parameter, times each amount, to its value', async () => {
    const take = await record({
      nodes: { a: sine(400), one: 'constant', two: ['constant', { value: 2 }] },
      cables: ['one > a.frequency * 100', 'two > a.frequency * -10', 'a > out'],
    });
    expect(take.pitch()).toBeCloseTo(480, 2);
  });

  test('has the harmonics of its type', async () => {
    const take = await record({
      nodes: { a: ['oscillator', { type: 'square', frequency: 200 }] },
      cables: ['a > out * 0.5'],
    });
    expect(take.amplitudeAt(600) / take.amplitudeAt(200)).toBeCloseTo(1 / 3, 2);
    expect(take.amplitudeAt(400)).toBeLessThan(1e-3);
  });
});

test('two like cables count twice', async () => {
  const take = await record({
    nodes: { dc: ['constant', { value: 0.1 }], amp: ['gain', { gain: 2 }] },
    cables: ['dc > amp', 'dc > amp', 'amp > out'],
  });
  expect(take.mean).toBeCloseTo(0.4, 6);
});

test('the lowpass has its Q in decibels at the cutoff, and falls by 12 dB an octave', async () => {
  const take = await record({
    nodes: {
      a: sine(100),
      b: sine(1000),
      c: sine(2000),
      filter: ['biquad-filter', { frequency: 100, q: 6 }],
    },
    cables: ['a > filter', 'b > filter', 'c > filter', 'filter > out * 0.25'],
  });
  const gain = (hertz) => decibels(take.slice(0.2).amplitudeAt(hertz) / 0.25);
  expect(gain(100)).toBeCloseTo(6, 1);
  expect(gain(2000) - gain(1000)).toBeCloseTo(-12.2, 1);
});

test('the panner keeps the power, and the splitter and merger can swap the sides', async () => {
  const take = await record({
    nodes: { a: sine(440), pan: ['stereo-panner', { pan: 0.5 }], split: 'splitter', merge: 'merger' },
    cables: ['a > pan', 'pan > split', 'split.left > merge.right', 'split.right > merge.left', 'merge > out'],
  });
  expect(take.amplitudeAt(440)).toBeCloseTo(Math.sin((3 * Math.PI) / 8), 4);
  expect(take.right.amplitudeAt(440)).toBeCloseTo(Math.cos((3 * Math.PI) / 8), 4);
});

test('the compressor turns 12 dB over its threshold into 3 at a ratio of 4', async () => {
  const levelFor = async (amount) => {
    const nodes = { a: sine(1000), squeeze: ['compressor', { threshold: -30, knee: 0, ratio: 4 }] };
    const take = await record(
      { nodes, cables: [`a > squeeze * ${amount}`, 'squeeze > out'] },
      { seconds: 1 },
    );
    return decibels(take.slice(0.7).rms);
  };
  expect((await levelFor(0.8)) - (await levelFor(0.2))).toBeCloseTo(3, 0);
});

test('the waveshaper follows its curve, and the analyser changes nothing', async () => {
  const take = await record({
    nodes: { dc: ['constant', { value: -0.4 }], bend: ['waveshaper', { drive: 3 }], scope: 'analyser' },
    cables: ['dc > bend', 'bend > scope', 'scope > out'],
  });
  expect(take.mean).toBeCloseTo(Math.tanh(-1.2), 4);
});

test('a render has no microphone, and says so', async () => {
  const take = await record({ nodes: { mic: 'microphone' }, cables: ['mic > out'] });
  expect(take.statuses.get('mic')).toMatchObject({
    kind: 'warning',
    text: expect.stringMatching(/no microphone/),
  });
});
