import { expect, test } from 'vitest';
import { playLive } from '../rig.ts';

test('sync-out sends Start, 24 ticks a beat, and Stop as the song ends', async () => {
  const sent = [];
  await playLive({ song: ['song', { tempo: 240, length: 2 }], port: 'sync-out' }, [], {
    sendMidi: (data) => sent.push(...data),
  });
  await expect.poll(() => sent.at(-1), { timeout: 20_000 }).toBe(0xfc);
  expect(sent).toEqual([0xfa, ...Array(48).fill(0xf8), 0xfc]);
});
