import { expect, test } from 'vitest';
import { decodeSound } from '../../../audio/files/decode-sound.ts';
import { errorOf, SOUND_FILES } from './sound-files.ts';

export function decodesTheTable(read: (name: string) => Promise<ArrayBuffer>) {
  test.each(SOUND_FILES)('$name has its own rate, length and samples', async (file) => {
    const { sampleRate, channels } = await decodeSound(await read(file.name), file.name);
    expect([sampleRate, channels.map(({ length }) => length)]).toEqual([
      file.sampleRate,
      file.gains.map(() => file.frames),
    ]);
    for (const [channel, samples] of channels.entries())
      expect(errorOf(file, samples, channel)).toBeLessThan(file.error);
  });
}
