// What plays where there is no browser, against the browser's own nodes.
import { describe, expect, test } from 'vitest';
import { defineNode } from '../../../audio/define-node.ts';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import { record } from '../../../audio/testing/record.ts';
import { decibels, Take } from '../../../audio/testing/take.ts';
import { formula, sine } from './rig.ts';

async function standInFor(name) {
  const type = builtInNodes.find((each) => each.type === name);
  const { modular } = await type.standIn();
  const { family, help, inputs, outputs, params, channels, mixes } = type;
  return defineNode({
    ...{ type: 'stand-in', family, help, inputs, outputs, params, channels, mixes },
    modular: (values, dsp) => modular({ ...values, lateness: 0 }, dsp),
  });
}

/** The real node's take and the stand-in's. */
async function both(name, params, nodes, cables, options = {}) {
  const play = async (type, types) =>
    record({ nodes: { ...nodes, node: [type, params] }, cables }, { seconds: 0.25, types, ...options });
  return [await play(name, []), await play('stand-in', [await standInFor(name)])];
}

/** The difference of the two, against the real node's level, in the worse channel. */
async function errorOf(...args) {
  const [real, standIn] = await both(...args);
  const rmsOfDifference = (a, b) =>
    new Take(
      a.samples.map((sample, i) => sample - b.samples[i]),
      a.sampleRate,
    ).rms;
  const error = Math.max(rmsOfDifference(real, standIn), rmsOfDifference(real.right, standIn.right));
  return decibels(error / Math.max(real.rms, real.right.rms, 0.01));
}

const HEARD = 'node > out * 0.25';

describe('oscillator', () => {
  test.each([44_100, 96_000])('is the same sine at %i Hz', async (sampleRate) => {
    expect(
      await errorOf('oscillator', { frequency: 997, detune: 30 }, {}, [HEARD], { sampleRate }),
    ).toBeLessThan(-70);
  });

  test('is the same when modulated through 0 Hz', async () => {
    const cables = ['wobble > node.frequency * 2000', HEARD];
    expect(await errorOf('oscillator', { frequency: 220 }, { wobble: sine(110, 1) }, cables)).toBeLessThan(
      -60,
    );
  });

  test.each(
    ['square', 'sawtooth', 'triangle'].flatMap((type) => [
      [type, 110],
      [type, 1760],
    ]),
  )('has the same harmonics as a %s at %i Hz', async (type, frequency) => {
    const [real, standIn] = await both('oscillator', { type, frequency }, {}, [HEARD]);
    for (const harmonic of [1, 3, 5, 7]) {
      const [a, b] = [real, standIn].map((take) => take.amplitudeAt(harmonic * frequency));
      expect(Math.abs(decibels(a / b))).toBeLessThan(0.2);
    }
  });
});

describe('biquad-filter', () => {
  const TYPES = ['lowpass', 'highpass', 'bandpass', 'lowshelf', 'highshelf', 'peaking', 'notch', 'allpass'];
  const cables = ['noise > node * 0.25', HEARD];

  test.each(TYPES)('is the same %s, to the edges of its ranges', async (type) => {
    const settings = [
      { frequency: 1000, q: 5, gain: 12 },
      { frequency: 30, q: 0.5, gain: -20, detune: 700 },
      { frequency: 0, q: 1, gain: 6 },
      { frequency: 24_000, q: 1, gain: 6 },
      { frequency: 1000, q: 0, gain: 6 },
    ];
    for (const setting of settings) {
      const error = await errorOf('biquad-filter', { type, ...setting }, { noise: 'noise' }, cables, {
        seconds: 0.1,
      });
      expect(error, JSON.stringify(setting)).toBeLessThan(-70);
    }
  });

  test('is the same while swept', async () => {
    const nodes = { noise: 'noise', sweep: sine(30, 900) };
    const error = await errorOf('biquad-filter', { frequency: 1000, q: 6 }, nodes, [
      ...cables,
      'sweep > node.frequency',
    ]);
    expect(error).toBeLessThan(-70);
  });
});

const STEREO = { tone: sine(440), other: sine(1234), left: ['pan', { pan: -1 }], right: ['pan', { pan: 1 }] };
const SIDES = ['tone > left', 'other > right', 'left > node', 'right > node'];

test.each([
  ['constant', { value: 0.7 }, { tone: sine(100) }, ['tone > node.value', HEARD]],
  ['gain', { gain: 0.3 }, { ...STEREO, swell: sine(7) }, [...SIDES, 'swell > node.gain', HEARD]],
  ['delay', { time: 0.01234 }, { tone: sine(440) }, ['tone > node', HEARD]],
  [
    'delay',
    { time: 0.02 },
    { tone: sine(440), wow: sine(3, 0.01) },
    ['tone > node', 'wow > node.time', HEARD],
  ],
  ['waveshaper', {}, { tone: formula('2 * sin(tau * 110 * t)') }, ['tone > node', HEARD]],
  ['stereo-panner', {}, { tone: sine(440), swing: sine(9, 1.2) }, ['tone > node', 'swing > node.pan', HEARD]],
  ['stereo-panner', {}, { ...STEREO, swing: sine(9, 1) }, [...SIDES, 'swing > node.pan', HEARD]],
  ['splitter', {}, STEREO, [...SIDES, 'node.left > out * 0.25', 'node.right > out * 0.5']],
  ['merger', {}, STEREO, ['tone > node.left', 'other > node.right', HEARD]],
])('%s %j is the same', async (...args) => {
  expect(await errorOf(...args)).toBeLessThan(-60);
});
