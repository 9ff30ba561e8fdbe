import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSoundFont } from '../../../../audio/files/soundfont/read.ts';
import { GENERATORS } from '../../../../audio/files/soundfont/soundfont.ts';
import { tablesOf } from '../../../../audio/nodes/source/soundfont/preset-tables.ts';
import { soundfont } from '../../../../audio/nodes/source/soundfont/soundfont.ts';
import { record } from '../../../../audio/testing/index.ts';
import { assetBytes } from '../../../../graph/files/asset-bytes.ts';
import { openPatch } from '../../../../graph/files/open-patch.ts';
import { createPatcher } from '../../../../src/patcher/create-patcher.ts';
import { fontOf, range, type Settings } from '../../../support/soundfonts.ts';

/** A note is its key, its velocity, and when it starts and ends. */
const play = (bytes: Uint8Array, notes: number[][], seconds: number, params = {}) =>
  record(
    {
      nodes: { keys: ['keyboard', { voices: 2 }], font: ['soundfont', { file: 'f', ...params }] },
      cables: [...['pitch', 'gate', 'velocity'].map((port) => `keys.${port} > font.${port}`), 'font > out'],
    },
    {
      seconds,
      services: { findFile: () => ({ name: 'f', bytes }) },
      messages: notes.flatMap(([key, velocity, start, end]) => [
        { time: start, message: { type: 'midi', data: [0x90, key, velocity] } },
        { time: end, message: { type: 'midi', data: [0x80, key, 0] } },
      ]),
    },
  );

const timecents = (seconds: number) => Math.round(1200 * Math.log2(seconds));
const decibels = (ratio: number) => 20 * Math.log10(ratio);
/** The sample's 0.5, at equal power in the middle, and 1.5 dB up for a filter with no resonance. */
const FULL = 0.5 * Math.SQRT1_2 * 2 ** 0.25;

test('zones go by key and velocity, and take their tuning from the zone, the global zone and the preset', async () => {
  const zones: Settings[] = [
    { keyRange: range(0, 69), velocityRange: range(64, 127) },
    { keyRange: range(0, 69), velocityRange: range(0, 63), coarseTune: 0, fineTune: 50 },
    { keyRange: range(70, 100), rootKey: 81, scaleTuning: 50 },
  ];
  const font = fontOf({ zones, global: { coarseTune: 5 }, preset: { coarseTune: 7 } });
  const take = await play(
    font,
    [
      [57, 127, 0, 0.3],
      [69, 32, 0.4, 0.7],
      [93, 127, 0.8, 1.1],
      [110, 127, 1.2, 1.3],
    ],
    1.3,
  );
  const semitones = [0.1, 0.5, 0.9].map(
    (start) => 12 * Math.log2(take.slice(start, start + 0.2).pitch() / 440),
  );
  expect(semitones).toEqual([0, 7.5, 18].map((wanted) => expect.closeTo(wanted, 1)));
  // A loop keeps its level, and velocity counts as its square.
  expect(take.slice(0.2, 0.3).peak).toBeCloseTo(FULL, 2);
  expect(take.slice(0.6, 0.7).peak / FULL).toBeCloseTo((32 / 127) ** 2, 3);
  expect(take.slice(1.2).peak).toBe(0);
});

test('the volume envelope rises in level, and falls in decibels', async () => {
  const [attack, hold, decay, sustain, release] = [1, 2, 3, 4, 5].map((stage) => GENERATORS.volEnv + stage);
  const zone = {
    [attack]: timecents(0.2),
    [hold]: timecents(0.1),
    [decay]: timecents(1),
    [sustain]: 250,
    [release]: timecents(0.5),
  };
  const take = await play(fontOf({ zones: [zone] }), [[93, 127, 0, 0.8]], 1.25);
  const levels = [0.1, 0.25, 0.425, 0.7, 0.925].map((time) =>
    decibels(take.slice(time - 0.0004, time + 0.0004).peak / FULL),
  );
  expect(levels).toEqual([-6, 0, -12, -24, -48].map((wanted) => expect.closeTo(wanted, 0)));
  expect(take.slice(1.2).peak).toBe(0);
});

test('the filter falls by 12 dB an octave from a cutoff that a modulator can move, and pan places the sound', async () => {
  const byVelocity = {
    source: 0x102,
    target: GENERATORS.cutoff,
    amount: -2400,
    secondSource: 0,
    transform: 0,
  };
  const take = await play(
    fontOf({ zones: [{ cutoff: 6900, pan: -500, modulators: [byVelocity] }] }),
    [
      [69, 127, 0, 0.2],
      [81, 64, 0.3, 0.5],
    ],
    0.5,
  );
  const gainAt = (time: number) => decibels(take.slice(time, time + 0.1).peak / (FULL * Math.SQRT2));
  expect(gainAt(0.1)).toBeCloseTo(-3, 0);
  expect(gainAt(0.4) - decibels((64 / 127) ** 2)).toBeCloseTo(-24, 0);
  expect(take.right.peak).toBeLessThan(1e-6);
});

test('in a drum kit, a sample with no loop ends, and a note cuts off the others of its class', async () => {
  const release = { [GENERATORS.volEnv + 5]: timecents(20) };
  const zones = [
    { keyRange: range(46, 46), exclusiveClass: 1, ...release },
    { keyRange: range(42, 42), exclusiveClass: 1, loopMode: 0, rootKey: 42 },
  ];
  const take = await play(
    fontOf({ zones: [] }, { zones, bank: 128, program: 0 }),
    [
      [46, 127, 0, 0.05],
      [42, 127, 0.3, 1],
    ],
    0.7,
    { bank: 128, program: 25 },
  );
  expect(take.slice(0.25, 0.3).peak).toBeGreaterThan(0.8 * FULL);
  expect(take.slice(0.6).peak).toBe(0);
});

test('a saved patch has only the presets that it uses, while the open one keeps all', async () => {
  const patcher = createPatcher({ nodes: [soundfont] });
  const asset = await patcher.assets.add(
    new File([fontOf({ zones: [{}] }, { zones: [{ pan: 7 }] }, { zones: [{}] })], 'three.sf2'),
  );
  patcher.addNode('soundfont', { x: 0, y: 0 }, { file: asset.id, program: 1 });
  const { patch, assets, faults } = await openPatch(patcher.text(), [soundfont]);
  const [saved, open] = [assets.usedBy(patch.document)[0], asset].map((each) =>
    readSoundFont(assetBytes(each)),
  );
  expect([faults, saved.presets.map(({ name }) => name), open.presets.length]).toEqual([[], ['Preset 1'], 3]);
  expect([saved.instruments[0].zones[0].generators.get(GENERATORS.pan), saved.samples]).toEqual([
    7,
    [open.samples[1]],
  ]);
});

test('a damaged file is refused in words, or gives tables of finite numbers', () => {
  const file = fontOf({ zones: [{ keyRange: range(60, 62), cutoff: 9000, startOffset: 5, rootKey: 60 }] });
  const damage = fc.array(fc.tuple(fc.integer({ min: -400, max: 60 }), fc.nat(255)), { maxLength: 5 });
  const property = fc.property(damage, (changes) => {
    const bytes = file.slice();
    for (const [at, value] of changes) bytes[(at + bytes.length) % bytes.length] = value;
    try {
      const font = readSoundFont(bytes);
      return font.presets.every((preset) =>
        tablesOf(font, preset)
          .layers.flat()
          .every((settings = {}) => Object.values(settings).every(Number.isFinite)),
      );
    } catch (error) {
      return /^its? /.test(error.message);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
