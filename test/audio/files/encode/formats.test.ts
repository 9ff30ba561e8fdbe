import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { decodeSound } from '../../../../audio/files/decode-sound.ts';
import { blocksOf, type EncodeOptions } from '../../../../audio/files/encode/encoder.ts';
import { checkFormat, soundFormatOf } from '../../../../audio/files/encode/formats.ts';

const tones = (length: number) =>
  [0.05, 0.08].map((step) => Float32Array.from({ length }, (_, at) => 0.5 * Math.sin(step * at)));

async function writeAndRead(name: string, options: EncodeOptions) {
  const file = await buffer(
    (await soundFormatOf(name).load())(blocksOf(tones(options.frames), 3000), options),
  );
  return { file, ...(await decodeSound(new Uint8Array(file).buffer, name)) };
}

test.each([16, 24] as const)('FLAC of %i bits has the very samples of WAV, and its title', async (bits) => {
  const options = { sampleRate: 44_100, frames: 10_001, bits, title: 'Nuit d’été' };
  const [flac, wav] = [await writeAndRead('a.FLAC', options), await writeAndRead('a.wav', options)];
  expect([flac.sampleRate, flac.channels]).toEqual([44_100, wav.channels]);
  expect(flac.file.includes('TITLE=Nuit d’été')).toBe(true);
  expect(flac.file.length).toBeLessThan(wav.file.length / 2);
});

test.each([
  [48_000, 11_520],
  [48_000, 11_521],
  [44_100, 12_096],
  [22_050, 10_000],
  [32_000, 1],
])('MP3 at %i Hz has its %i frames, each in its place', async (sampleRate, frames) => {
  const { file, channels } = await writeAndRead('a.mp3', { sampleRate, frames, bits: 16, title: 'Été' });
  expect(channels.map(({ length }) => length)).toEqual([frames, frames]);
  expect(file.includes('TIT2\0\0\0\x06\0\0\x03Été')).toBe(true);
  for (const [side, samples] of tones(frames).entries())
    expect(
      Math.max(0, ...samples.map((sample, at) => Math.abs(sample - channels[side][at])).slice(500, -500)),
    ).toBeLessThan(0.005);
});

test('a format says what it cannot hold', () => {
  expect(checkFormat(soundFormatOf('a.flac'), { sampleRate: 48_000, bits: 32 })).toBe(
    'FLAC takes 16 or 24 bits, not 32.',
  );
  expect(checkFormat(soundFormatOf('a.mp3'), { sampleRate: 96_000, bits: 16 })).toMatch(
    /44100 or 48000 Hz, not 96000/,
  );
  expect(checkFormat(soundFormatOf('/dev/stdout'), { sampleRate: 12_345, bits: 32 })).toBeUndefined();
});
