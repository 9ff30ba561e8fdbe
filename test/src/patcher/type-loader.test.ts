import { expect, test } from 'vitest';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import { createPatcher } from '../../../src/patcher/create-patcher.ts';
import { cable, fixture, node, patchOf } from '../../support/patches.ts';

test('the patcher offers every built-in type, and has those of the first release at once', () => {
  const { patch, typeLoader } = createPatcher({ text: fixture('format-1/every-node.svg').toString() });
  expect([...patch.types.keys()]).toEqual(builtInNodes.map(({ type }) => type));
  expect([typeLoader.isComplete, patch.faults]).toEqual([true, []]);
});

test('a newer type has its ports at once, and its sound and its panel once it has arrived', async () => {
  const { patch, scene, typeLoader, editor } = createPatcher({
    text: patchOf(node('lfo', 'lfo'), node('late', 'scenes'), cable('lfo', 'late', 'morph')),
  });
  const panel = () => scene.viewOf('late').placed.value.face.panel;
  expect([patch.faults, patch.node('late').type.engine, panel()]).toEqual([[], 'none', undefined]);
  await expect.poll(() => typeLoader.isComplete).toBe(true);
  expect(patch.node('late').type.engine).toBe('modular');
  expect(panel()).toBeDefined();
  expect(editor.canUndo.value).toBe(false);
});
