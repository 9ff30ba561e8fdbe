import { expect, test } from 'vitest';
import { record } from '../../../../audio/testing/record.ts';
import { panelActions } from '../../../../src/patcher/actions/params.ts';
import { createPatcher } from '../../../../src/patcher/create-patcher.ts';
import { cable, node, patchOf } from '../../../support/patches.ts';

const inScenes = (text: string, ...scenes: string[]) =>
  text.replace('/>', `${scenes.map((values, index) => ` data-scene-${index + 1}="${values}"`).join('')}/>`);

/** A sine that is 200 Hz at 0.2 in the first scene, and 800 Hz at 0.6 in the second. */
const tone = (scenes = {}, ...more: string[]) =>
  patchOf(
    inScenes(node('osc', 'vco', { wave: 'sine', frequency: 200 }), 'frequency=200', 'frequency=800'),
    inScenes(node('out', 'output', { level: 0.2 }), 'level=0.2', 'level=0.6'),
    node('scenes', 'scenes', scenes),
    cable('osc', 'out'),
    ...more,
  );

test.each([
  [{}, 200, 0.2],
  [{ scene: 2 }, 800, 0.6],
  [{ scene: 7 }, 800, 0.6],
  // Halfway, a frequency is at the geometric mean and a level at the arithmetic one.
  [{ morph: 0.5 }, 400, 0.4],
])('at %j the knobs are heard at %d Hz and a level of %d', async (settings, hertz, level) => {
  const take = await record(tone(settings));
  expect(take.pitch()).toBeCloseTo(hertz, 1);
  expect(take.peak).toBeCloseTo(level, 2);
});

test('a cable and a program change each change the scene, with no click', async () => {
  const step = [node('step', 'expression', { formula: 't > 0.201' }), cable('step', 'scenes', 'scene')];
  const messages = [{ time: 0.201, message: { type: 'midi', data: [0xc0, 1] } }];
  for (const take of [
    await record(tone({ fade: 0 }, ...step)),
    await record(tone({ fade: 0 }), { messages }),
  ]) {
    expect(take.slice(0, 0.2).pitch()).toBeCloseTo(200, 0);
    expect(take.slice(0.3).pitch()).toBeCloseTo(800, 0);
    // No step is steeper than the second scene's own sine.
    expect(take.largestStep).toBeLessThan((1.01 * 0.6 * 2 * Math.PI * 800) / 48_000);
  }
});

test('pads store and recall every knob, in subpatches too, and the file keeps them', async () => {
  const inner = `<g id="sub" data-elementtype="node" data-nodetype="subpatch"><svg data-elementtype="contents">${node('lfo', 'lfo')}</svg></g>`;
  const open = async (text) => {
    const patcher = createPatcher({ text });
    await patcher.typeLoader.load();
    const press = (label) => {
      const { type, params } = patcher.patch.node('scenes');
      const controls = type.panel.controls({ width: 200, height: 80, params });
      controls.find((control) => control.label === label).press(panelActions(patcher, 'scenes'));
    };
    const knobs = () => ['osc', 'lfo'].map((id) => patcher.patch.node(id).params.frequency);
    return { patcher, press, knobs };
  };
  const first = await open(
    patchOf(
      node('osc', 'vco', { frequency: 220 }),
      inner,
      node('scenes', 'scenes', { names: 'Verse, Chorus' }),
    ),
  );
  const before = first.knobs();
  first.press('Store scene 1');
  panelActions(first.patcher, 'osc').set({ frequency: 330 });
  panelActions(first.patcher, 'lfo').set({ frequency: 9 });
  first.press('Store scene 2');

  const { patcher, press, knobs } = await open(first.patcher.text());
  press('Recall scene Verse');
  expect(knobs()).toEqual(before);
  patcher.editor.undo();
  expect(knobs()).toEqual([330, 9]);
  press('Clear scene 2');
  expect(patcher.text()).not.toContain('data-scene-2');
});
