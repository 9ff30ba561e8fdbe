import { signal } from '@preact/signals';
import { expect, test } from 'vitest';
import { createPatcher } from '../../../src/patcher/create-patcher.ts';
import { libraryChoices, offerPresets, offerSwap } from '../../../src/patcher/library/choices.ts';
import { cable, fixture, node, patchOf, samplePatch } from '../../support/patches.ts';

const subpatch = (label, inlets, ...inside) =>
  patchOf(
    `<g id="sub" data-elementtype="node" data-nodetype="subpatch" data-label="${label}"><svg data-elementtype="contents">`,
    ...Object.entries(inlets).map(([name, kind]) => node(`${name}-in`, 'inlet', { name, signal: kind })),
    node('out', 'outlet', { name: 'out' }),
    ...inside,
    '</svg></g>',
    node('phrase', 'sequencer'),
  );

const NOTES = { pitch: 'pitch', gate: 'gate' };
const FILES = {
  Flute: subpatch(
    'Flute',
    { ...NOTES, velocity: 'control' },
    node('osc', 'vco'),
    cable('pitch-in', 'osc'),
    cable('osc', 'out'),
  ),
  Organ: subpatch('Organ', NOTES, node('osc', 'vco'), cable('osc', 'out')),
  Hall: subpatch('Hall', { in: 'audio' }, cable('in-in', 'out')),
};

function open(text = patchOf()) {
  const entries = signal(
    Object.entries(FILES).map(([name, file]) => ({ name, group: '', read: async () => file })),
  );
  const save = async ({ text: file, ...saved }) => {
    entries.value = [...entries.value, { ...saved, read: async () => file }];
  };
  const patcher = createPatcher({ text }, { entries, save });
  const { patch, editor, popup } = patcher;
  const pick = (choices, name) => choices.find(({ label }) => label === name).choose();
  const end = ({ node: id, port }) => `${patch.node(id).label}.${port}`;
  return {
    patcher,
    add: (name) => pick(libraryChoices(patcher, { x: 300, y: 0 }), name),
    select: (...ids) => editor.select(ids.map((id) => patch.node(id).element)),
    /** Opens a picker on a node, and chooses from it. */
    offer(offering, id, name) {
      offering(patcher, patch.node(id));
      return pick(popup.value.choices, name);
    },
    cables: () =>
      [...patch.connectors.values()]
        .filter(({ from }) => !patch.node(from.node).scope)
        .map(({ from, to }) => `${end(from)} > ${end(to)}`)
        .sort(),
  };
}

test('an instrument comes with keys and an output, without its phrase, in one undo step', async () => {
  const { patcher, add, cables } = open();
  await add('Flute');
  expect(cables()).toEqual([
    'Flute.out > Output.in',
    'Keyboard.gate > Flute.gate',
    'Keyboard.pitch > Flute.pitch',
    'Keyboard.velocity > Flute.velocity',
  ]);
  expect(patcher.patch.nodesIn(undefined)).toHaveLength(3);
  patcher.editor.undo();
  expect(patcher.editor.text()).toBe(patchOf());
});

test('an instrument is played by the selected track, and a second copy gets ids of its own', async () => {
  const { patcher, add, select, cables } = open(
    patchOf(node('keys', 'keyboard'), node('part', 'track'), node('out', 'output')),
  );
  select('part');
  await add('Organ');
  expect(cables()).toEqual(['Organ.out > Output.in', 'Track.gate > Organ.gate', 'Track.pitch > Organ.pitch']);
  await add('Organ');
  expect(cables()).toContain('Keyboard.gate > Organ.gate');
  expect(patcher.patch.faults).toEqual([]);
});

test.each([
  [['a'], ['Hall.out > Output.in', 'Noise.out > Output.in', 'VCO.out > Hall.in']],
  [[], ['Hall.out > Output.in', 'Noise.out > Hall.in', 'VCO.out > Hall.in']],
])('with %j selected, an effect goes into the way of the sound', async (selection, expected) => {
  const { add, select, cables } = open(
    patchOf(
      node('a', 'vco'),
      node('b', 'noise'),
      node('out', 'output'),
      cable('a', 'out'),
      cable('b', 'out'),
    ),
  );
  select(...selection);
  await add('Hall');
  expect(cables()).toEqual(expected);
});

test('a swap keeps the cables, names any that it cannot keep, and is one undo step', async () => {
  const { patcher, add, offer, cables } = open();
  await add('Flute');
  const [flute, text] = [cables(), patcher.editor.text()];
  await offer(offerSwap, 'sub', 'Organ');
  expect(cables()).toEqual([
    'Keyboard.gate > Organ.gate',
    'Keyboard.pitch > Organ.pitch',
    'Organ.out > Output.in',
  ]);
  expect(patcher.editor.notice.value).toContain('Organ has no velocity');
  await offer(offerSwap, 'sub', 'Flute');
  expect([cables(), patcher.patch.faults]).toEqual([flute, []]);
  patcher.editor.undo();
  patcher.editor.undo();
  expect(patcher.editor.text()).toBe(text);
});

test('a preset brings back its settings and its sound file in another patch, and is offered to its type alone', async () => {
  const { patcher, offer } = open(await samplePatch(fixture('audio/tone.ogg'), 'tone.ogg'));
  const saved = patcher.patch.node('sampler').params;
  offer(offerPresets, 'sampler', 'Save to my library…');
  expect(patcher.popup.value.commit(' ')).toBe('A preset needs a name.');
  patcher.popup.value.commit('Hum <1>');

  patcher.load(patchOf(node('other', 'sampler'), node('osc', 'vco')));
  expect(patcher.assets.get(saved.file)).toBeUndefined();
  await offer(offerPresets, 'other', 'Hum <1>');
  expect(patcher.patch.node('other').params).toEqual(saved);
  expect(patcher.assets.get(saved.file).name).toBe('tone.ogg');
  offerPresets(patcher, patcher.patch.node('osc'));
  expect(patcher.popup.value.choices).toHaveLength(1);
});
