import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { decodeSound } from '../../../audio/files/decode-sound.ts';
import { blocksOf } from '../../../audio/files/encode/encoder.ts';
import { encodeFlac } from '../../../audio/files/encode/flac.ts';
import { record } from '../../../audio/testing/index.ts';
import { cable, fixture, node, patchOf } from '../../support/patches.ts';

const hear = (bytes: Uint8Array, ...parts: string[]) =>
  record(patchOf(...parts, node('out', 'output'), cable('player', 'out')), {
    services: { loadAudio: () => decodeSound(new Uint8Array(bytes).buffer, 'file') },
  });

test('a FLAC wavetable of another rate is cut into its own cycles', async () => {
  const [cycle, frames] = [2048, 4 * 2048];
  const sines = Float32Array.from({ length: frames }, (_, at) => 0.5 * Math.sin((2 * Math.PI * at) / cycle));
  const file = await buffer(
    encodeFlac(blocksOf([sines, sines], cycle), { sampleRate: 44_100, frames, bits: 24 }),
  );
  const left = await hear(file, node('player', 'wavetable', { file: 'f', frequency: 100, position: 0.5 }));
  const overtones = [200, 300, 400, 500].map((hertz) => left.amplitudeAt(hertz));
  expect(Math.hypot(...overtones) / left.amplitudeAt(100)).toBeLessThan(1e-4);
});

test("an impulse response of six channels is mixed down by Web Audio's rules", async () => {
  const left = await hear(
    fixture('sound-files/surround.wav'),
    node('click', 'expression', { formula: 't == 0' }),
    node('player', 'convolver', { file: 'f', mix: 1 }),
    cable('click', 'player'),
  );
  // Each channel of the file has a sine of its own: left, right, centre, low, and the two surrounds.
  const response = left.slice(0, 0.1);
  const levels = [0, 1, 2, 3, 4, 5].map((channel) => response.amplitudeAt(437 + 224 * channel));
  expect(levels.map((level) => level / levels[0])).toEqual(
    [1, 0, Math.SQRT1_2, 0, Math.SQRT1_2, 0].map((gain) => expect.closeTo(gain, 1)),
  );
});
