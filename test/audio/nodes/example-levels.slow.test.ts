import { expect, test } from 'vitest';
import { SampleCache } from '../../../audio/files/sample-cache.ts';
import type { TimedMessage } from '../../../audio/render/render.ts';
import { decibels, record } from '../../../audio/testing/index.ts';
import { AssetStore } from '../../../graph/files/asset-store.ts';
import { parseSvg } from '../../../graph/svg/parse.ts';
import { serializeSvg } from '../../../graph/svg/serialize.ts';
import { EXAMPLES } from './example-files.ts';
import { midi } from './rig.ts';

const SECONDS = 10;

/** A chord for a keyboard and a finger for a pad. Other patches take no notice. */
const PLAYER: TimedMessage[] = [
  ...[48, 60, 64, 67].map((note) => midi(0, [0x90, note, 100])),
  { time: 0, message: { type: 'set', name: 'touch', value: 1 } },
];

/** A render has no microphone, so a sung vowel stands in. */
const withSinger = (text: string) =>
  text.replace(
    'data-nodetype="microphone"',
    'data-nodetype="wavetable" data-param-bank="vowels" data-param-frequency="130"',
  );

test('eight or more examples need no player', () => {
  expect(
    EXAMPLES.filter(({ text }) => !/data-nodetype="(keyboard|xy-pad|microphone)"/.test(text)).length,
  ).toBeGreaterThanOrEqual(8);
});

test.each(EXAMPLES)('$name plays at a healthy level, with no clipping or DC', async ({ text }) => {
  const [document, assets] = [parseSvg(withSinger(text)), new AssetStore()];
  assets.lift(document);
  const samples = new SampleCache(assets);
  const take = await record(serializeSvg(document), {
    seconds: SECONDS,
    messages: PLAYER,
    services: { loadAudio: (id) => samples.load(id) },
  });
  expect([...take.statuses]).toEqual([]);
  for (const side of [take, take.right]) {
    expect(decibels(side.peak)).toBeLessThan(-0.5);
    expect(decibels(side.rms)).toBeGreaterThan(-27);
    expect(decibels(side.rms)).toBeLessThan(-9);
    expect(Math.abs(side.mean)).toBeLessThan(0.001);
  }
});
