import { expect, test } from 'playwright/test';
import { soak } from './soak.ts';

test('the app comes through 450 random edits while it plays', { tag: '@slow' }, async () => {
  const { problems, compared, heapBefore, heapAfter } = await soak({
    seed: 7,
    rounds: 3,
    editsPerRound: 150,
  });
  expect(problems).toEqual([]);
  expect(compared).toBeGreaterThan(5);
  expect(heapAfter / heapBefore).toBeLessThan(1.1);
});
