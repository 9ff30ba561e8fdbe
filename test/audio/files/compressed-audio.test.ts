import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { OfflineAudioContext } from 'node-web-audio-api';
import { expect, test, vi } from 'vitest';
import { decodeInNode } from '../../../audio/files/decode-in-node.ts';
import { withIndexFirst } from '../../../audio/files/mp4.ts';
import { findOpus } from '../../../audio/files/opus-packets.ts';
import { SampleCache } from '../../../audio/files/sample-cache.ts';
import { AssetStore } from '../../../graph/files/asset-store.ts';
import { toneLevel } from './tone-level.ts';

const fixture = (name: string) => new Uint8Array(readFileSync(`test/fixtures/audio/${name}`));
const context = new OfflineAudioContext(2, 1, 48000);

async function cacheWith(content: BlobPart, name: string, decoder = decodeInNode) {
  const assets = new AssetStore();
  const { id } = await assets.add(new File([content], name));
  return { id, cache: new SampleCache(assets, decoder) };
}

test.each(readdirSync('test/fixtures/audio'))('%s decodes in Node to 440 Hz at 0.5', async (name) => {
  const { id, cache } = await cacheWith(fixture(name), name);
  const { channels, sampleRate } = await cache.load(id, context);
  expect(toneLevel(channels[0], sampleRate, 440)).toBeCloseTo(0.5, 1);
});

test('a file is decoded once', async () => {
  const decoder = vi.fn(decodeInNode);
  const { id, cache } = await cacheWith(fixture('tone.flac'), 'tone.flac', decoder);
  expect(await cache.load(id, context)).toBe(await cache.load(id, context));
  expect(decoder).toHaveBeenCalledOnce();
});

test('a file that is not audio, or not there, is named', async () => {
  const { id, cache } = await cacheWith('a shopping list', 'list.wav');
  await expect(cache.load(id, context)).rejects.toThrow('"list.wav" cannot be decoded');
  await expect(cache.load('kick', context)).rejects.toThrow('"kick" is missing');
});

test('a damaged container never makes its reader throw or hang', () => {
  const files = ['tone.opus', 'video.webm', 'tone.m4a'].map(fixture);
  const damage = fc.array(fc.tuple(fc.integer({ min: -900, max: 900 }), fc.nat(255)), { maxLength: 8 });
  const property = fc.property(fc.constantFrom(...files), fc.nat(200), damage, (file, cut, changes) => {
    const bytes = file.slice(0, file.length - (cut > 150 ? cut : 0));
    for (const [at, value] of changes) bytes[(at + bytes.length) % bytes.length] = value;
    const packetBytes = findOpus(bytes.buffer)?.packets.reduce((sum, { length }) => sum + length, 0) ?? 0;
    return packetBytes < bytes.length && withIndexFirst(bytes.buffer).byteLength === bytes.length;
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
