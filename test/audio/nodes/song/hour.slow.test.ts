import { expect, test } from 'vitest';
import { sketch } from '../../../../audio/testing/sketch.ts';
import { streamPatch } from '../../../../src/player/render-patch.ts';

const RATE = 8000;

test('through an hour of playing, every note starts on its nearest sample', {
  timeout: 200_000,
}, async () => {
  const text = sketch({
    nodes: {
      song: ['song', { tempo: 133, tempos: 'at 4000: 71' }],
      notes: ['track', { clips: 'at 0 for 8000 loop 1: C4:1/3 . C4', voices: 1 }],
    },
    cables: ['notes.gate > out'],
  });
  const starts: number[] = [];
  let [frame, last] = [0, 0];
  for await (const [left] of streamPatch(text, { sampleRate: RATE })) {
    for (let index = 0; index < left.length; last = left[index++])
      if (left[index] > last) starts.push(frame + index);
    frame += left.length;
  }
  expect(frame / RATE).toBeGreaterThan(3600);
  expect(starts).toHaveLength(16_000);
  const errors = starts.map((start, index) => {
    const beat = Math.floor(index / 2) + (index % 2) * (2 / 3);
    return Math.abs(start - RATE * 60 * (Math.min(beat, 4000) / 133 + Math.max(beat - 4000, 0) / 71));
  });
  // One that falls within a hundredth of a sample of halfway may go either way.
  expect(Math.max(...errors)).toBeLessThan(0.52);
});
