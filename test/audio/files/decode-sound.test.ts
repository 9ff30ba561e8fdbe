import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { decodeSound } from '../../../audio/files/decode-sound.ts';
import { wavHeader } from '../../../audio/files/encode/wav.ts';
import { SampleCache } from '../../../audio/files/sample-cache.ts';
import { AssetStore } from '../../../graph/files/asset-store.ts';
import { decodesTheTable } from './decodes-the-table.ts';
import { SOUND_FILES } from './sound-files.ts';
import { toneLevel } from './tone-level.ts';

const fixture = (path: string) => new Uint8Array(readFileSync(`test/fixtures/${path}`));

decodesTheTable(async (name) => fixture(`sound-files/${name}`).buffer);

test.each(readdirSync('test/fixtures/audio'))('%s is half a second of 440 Hz', async (name) => {
  const { channels, sampleRate } = await decodeSound(fixture(`audio/${name}`).buffer, name);
  // All six channels hold the tone, and three of them reach the left.
  const level = name === 'six-channels.wav' ? 0.5 * (1 + Math.SQRT2) : 0.5;
  expect(toneLevel(channels[0], sampleRate, 440)).toBeCloseTo(level, 1);
  expect(channels[0].length).toBe(sampleRate / 2);
});

test('a file of four channels keeps them too, for a convolver', async () => {
  const { quad } = await decodeSound(fixture('sound-files/quad.wav').buffer, 'quad.wav');
  expect(quad?.map((samples, at) => toneLevel(samples, 8000, 437 + 224 * at).toFixed(2))).toEqual(
    Array(4).fill('0.25'),
  );
});

test("Apple's tag gives an M4A file its delay and length", async () => {
  const file = Buffer.from(fixture('sound-files/aac.m4a'));
  const tag = 'iTunSMPB 00000000 00000840 00000000 0000000000000BB8';
  file.write(tag, file.indexOf('udta') + 4, 'latin1');
  const [tagged, plain] = await Promise.all(
    [new Uint8Array(file), fixture('sound-files/aac.m4a')].map(({ buffer }) => decodeSound(buffer, 'a')),
  );
  expect(tagged.channels[0]).toEqual(plain.channels[0].slice(0x840 - 1024).slice(0, 0xbb8));
});

test.each(['stereo.mp3', 'surround.flac', 'alac.m4a', 'ima-adpcm.wav'])(
  '%s gives what it has when it is cut short',
  async (name) => {
    const bytes = Buffer.from(fixture(`sound-files/${name}`));
    // An MP4 file is nothing without its index, so there the sound is what goes.
    const cut = name.endsWith('m4a')
      ? bytes.fill(0xff, bytes.indexOf('moov') - 400, bytes.indexOf('moov') - 4)
      : bytes.subarray(0, -400);
    const [whole, part] = await Promise.all(
      [fixture(`sound-files/${name}`), new Uint8Array(cut)].map(({ buffer }) => decodeSound(buffer, name)),
    );
    expect(part.channels[0].slice(0, 3000)).toEqual(whole.channels[0].slice(0, 3000));
  },
);

test('a file with no sound, or with too much, says so', async () => {
  const empty = wavHeader({ sampleRate: 48_000, channelCount: 1, bits: 16 }, 0);
  await expect(decodeSound(empty.buffer, 'empty.wav')).rejects.toThrow('"empty.wav" has no sound in it.');
  const endless = fixture('sound-files/stereo.flac').fill(0xff, 22, 26);
  await expect(decodeSound(endless.buffer, 'long.flac')).rejects.toThrow(
    '"long.flac" holds over 268,435,456 samples',
  );
});

test('the cache decodes a file once, and names one that is not audio, or not there', async () => {
  const assets = new AssetStore();
  const cache = new SampleCache(assets);
  const tone = await assets.add(new File([fixture('audio/tone.flac')], 'tone.flac'));
  const list = await assets.add(new File(['a shopping list'], 'list.wav'));
  expect(await cache.load(tone.id)).toBe(await cache.load(tone.id));
  await expect(cache.load(list.id)).rejects.toThrow('"list.wav" cannot be decoded');
  await expect(cache.load('kick')).rejects.toThrow('"kick" is missing');
});

test('a damaged file gives finite samples, or an error that names it', async () => {
  // The libraries log each bad frame.
  onTestFinished(vi.spyOn(console, 'error').mockImplementation(() => {}).mockRestore);
  const damage = fc.array(fc.tuple(fc.integer({ min: -700, max: 700 }), fc.nat(255)), { maxLength: 8 });
  const property = fc.asyncProperty(fc.constantFrom(...SOUND_FILES), damage, async ({ name }, changes) => {
    const bytes = fixture(`sound-files/${name}`);
    for (const [at, value] of changes) bytes[(at + bytes.length) % bytes.length] = value;
    return decodeSound(bytes.buffer, name).then(
      ({ channels }) => channels.every((samples) => samples.every(Number.isFinite)),
      ({ message }) => message.startsWith(`"${name}"`),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
