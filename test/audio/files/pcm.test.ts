import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeAiff } from '../../../audio/files/aiff.ts';
import { decodeWav } from '../../../audio/files/wav.ts';

const decode = (bytes: Uint8Array) => decodeWav(bytes.slice().buffer) ?? decodeAiff(bytes.slice().buffer);
const fixture = (name: string) => new Uint8Array(readFileSync(`test/fixtures/audio/${name}`));
const FILES = ['pcm8-8k.wav', 'pcm24-96k.wav', 'float32.wav', 'six-channels.wav', 'pcm16.aiff', 'pcm24.aif'];

test.each(FILES)('%s holds half a second of a 440 Hz sine at 0.5', (name) => {
  const { sampleRate, channels } = decode(fixture(name)) ?? expect.fail('not decoded');
  expect(channels[0].length / sampleRate).toBeCloseTo(0.5, 3);
  for (const frame of [100, 1001, 3003]) {
    expect(channels[0][frame]).toBeCloseTo(0.5 * Math.sin((2 * Math.PI * 440 * frame) / sampleRate), 1);
  }
});

test('a damaged file gives finite samples or nothing, and never throws', () => {
  const starts = FILES.map((name) => fixture(name).subarray(0, 400));
  const damage = fc.array(fc.tuple(fc.nat(120), fc.nat(255)), { maxLength: 6 });
  const property = fc.property(fc.constantFrom(...starts), fc.nat(400), damage, (start, length, changes) => {
    const bytes = start.slice(0, length);
    for (const [at, value] of changes) bytes[at] = value;
    return (decode(bytes)?.channels ?? []).every((samples) => samples.every(Number.isFinite));
  });
  fc.assert(property, { seed: 1, numRuns: 20_000 });
});
