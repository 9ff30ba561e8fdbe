import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { BIT_DEPTHS, blocksOf, type EncodeOptions } from '../../../../audio/files/encode/encoder.ts';
import { encodeWav } from '../../../../audio/files/encode/wav.ts';
import { decodeWav } from '../../../../audio/files/wav.ts';
import { toneLevel } from '../tone-level.ts';

const STEP = 2 ** -15;
const write = (channels: Float32Array[], options: Partial<EncodeOptions> = {}, blockLength?: number) =>
  buffer(
    encodeWav(blocksOf(channels, blockLength), {
      sampleRate: 48_000,
      frames: channels[0].length,
      bits: 16,
      ...options,
    }),
  );
const read = (file: Buffer) => decodeWav(new Uint8Array(file).buffer)?.channels ?? expect.fail('not decoded');
const sine = (amplitude: number) =>
  Float32Array.from({ length: 24_000 }, (_, at) => amplitude * Math.sin((2 * Math.PI * at) / 48));

test.each(BIT_DEPTHS)(
  '%i bits with no dither are right to half a step, and only floats pass full scale',
  async (bits) => {
    const channels = [Float32Array.of(0, 0.3, -0.7, -1), Float32Array.of(2, -2, 1e-4, 0.999)];
    const file = await write(channels, { bits, dither: false, title: 'Été' });
    expect(file.readUInt32LE(4)).toBe(file.length - 8);
    expect(file.includes('INAM\x06\0\0\0Été\0')).toBe(true);
    const top = 1 - 2 ** (1 - bits);
    read(file).forEach((samples, channel) => {
      channels[channel].forEach((sample, frame) => {
        const wanted = bits === 32 ? sample : Math.max(-1, Math.min(top, sample));
        expect(Math.abs(samples[frame] - wanted)).toBeLessThanOrEqual(2 ** -bits);
      });
    });
  },
);

test('dither keeps a tone that is below half a step, with no harmonics', async () => {
  const quiet = [sine(0.4 * STEP), sine(0.4 * STEP)];
  const [left] = read(await write(quiet));
  expect(toneLevel(left, 48_000, 1000) / STEP).toBeCloseTo(0.4, 1);
  expect(toneLevel(left, 48_000, 3000) / STEP).toBeLessThan(0.02);
  expect(read(await write(quiet, { dither: false }))[0].every((sample) => sample === 0)).toBe(true);
});

test.each([0.1, 0.5, 100.25])(
  'the error at %f steps has the power of triangular dither, and differs by side',
  async (steps) => {
    const level = new Float32Array(48_000).fill(steps * STEP);
    const [left, right] = read(await write([level, level])).map((samples) =>
      samples.map((sample) => sample / STEP - steps),
    );
    const product = (a: Float32Array, b: Float32Array) =>
      a.reduce((sum, value, at) => sum + value * b[at], 0) / a.length;
    // A twelfth of a step squared from rounding, and a sixth from the dither.
    expect(product(left, left)).toBeCloseTo(1 / 4, 2);
    expect(product(left, right)).toBeCloseTo(0, 2);
  },
);

test('dither repeats exactly, however the sound is cut into blocks, and leaves silence silent', async () => {
  const channels = [sine(0.5).fill(0, 12_000), new Float32Array(24_000)];
  const file = await write(channels);
  expect(file.equals(await write(channels, {}, 777))).toBe(true);
  const [left, right] = read(file);
  expect([...left.subarray(12_000), ...right].every((sample) => sample === 0)).toBe(true);
});
