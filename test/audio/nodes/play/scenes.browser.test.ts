import { expect, test } from 'vitest';
import { recallScene } from '../../../../graph/implicit/scenes.ts';
import { rig } from '../../rig.ts';

test('a recall while playing takes the time of the fade, although the knob jumps', async () => {
  const { set, across, document, patch, listen } = await rig({
    nodes: { level: ['knob', { value: 0.2 }], scenes: ['scenes', { fade: 1 }] },
    cables: ['level > out'],
  });
  set('level', { 'data-scene-1': 'value=0.2', 'data-scene-2': 'value=0.8' });
  expect((await listen()).mean).toBeCloseTo(0.2, 6);
  const take = await across(() =>
    document.transact((edit) => {
      recallScene(edit, patch, patch.node('scenes'), 2);
      edit.set(document.byId('scenes'), { 'data-param-scene': 2, 'data-param-base': 2 });
    }),
  );
  // A fall by 60 dB in a second starts with this step. The knob's own glide would be five times as steep.
  expect(take.largestStep).toBeLessThan((1.5 * 0.6 * Math.log(1000)) / 48_000);
  await expect.poll(async () => (await listen()).mean, { timeout: 20_000 }).toBeCloseTo(0.8, 3);
});
