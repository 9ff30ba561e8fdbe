import { expect, test } from 'vitest';
import { createElement } from '../../../../graph/svg/tree.ts';
import { rig } from '../../rig.ts';

test.each([
  ['outline', { frequency: 50 }, ['it.y > out']],
  ['curve', {}, ['half > it', 'it > out']],
])('a shape that is dragged changes the sound of %s with no click', async (type, params, cables) => {
  const half = ['expression', { formula: '0.5' }];
  const playing = await rig({ nodes: { half, it: [type, params], out: ['output', { level: 1 }] }, cables });
  const shape = createElement('polygon', { id: 's', points: '0,0 100,0 100,1' });
  playing.document.transact((edit) => edit.insert(playing.document.root, shape));
  playing.turn('it', 'shape', 's');
  const before = await playing.listen(0.2);
  const during = await playing.across(() => playing.set('s', { points: '0,100 100,0 100,100' }));
  const after = await playing.listen(0.2);
  expect(Math.abs(after.rms - before.rms)).toBeGreaterThan(0.3);
  // The triangle's own steepest step is 0.005.
  expect(during.largestStep).toBeLessThan(0.01);
});
