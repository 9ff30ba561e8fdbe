import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { record } from '../../../audio/testing/record.ts';
import { placeNode } from '../../../src/face/placement.ts';
import { catalogue, instrumentFor } from '../../../src/library/catalogue.ts';
import { openSearch } from '../../../src/patcher/actions/open-search.ts';
import { createPatcher } from '../../../src/patcher/create-patcher.ts';
import { search } from '../../../src/patcher/panels/search.ts';
import { patchOf } from '../../support/patches.ts';
import { down, onKeys, patchIn } from './play.ts';

test('each General MIDI program has one instrument, and any drum program a kit', () => {
  const programs = catalogue.filter(({ role }) => role !== 'kit').flatMap((file) => file.programs);
  expect(programs.sort((a, b) => a - b)).toEqual([...Array(128).keys()]);
  expect([0, 24, 40, 56, 73].map((program) => instrumentFor(program, false).name)).toEqual([
    'Grand piano',
    'Nylon guitar',
    'Violin',
    'Trumpet',
    'Flute',
  ]);
  expect([0, 25, 99].map((program) => instrumentFor(program, true).name)).toEqual([
    'Drum kit',
    'Drum machine',
    'Drum kit',
  ]);
});

test('an instrument plays in another patch', async () => {
  const take = await record(await onKeys(instrumentFor(73, false)), { messages: [down(0, 69)] });
  expect(take.slice(0.1).pitch()).toBeCloseTo(440, -1);
});

test.each(catalogue)('$name is a tidy, annotated subpatch with four to eight knobs', async (file) => {
  const patch = patchIn(readFileSync(`public/library/${file.id}.svg`, 'utf8'));
  expect(patch.faults).toEqual([]);
  const [subpatch, ...others] = patch.nodesIn(undefined).filter(({ spec }) => spec.role === 'subpatch');
  expect([subpatch.label, others]).toEqual([file.name, []]);
  expect(file.description).toMatch(/^[A-Z].{20,100}\.$/);
  expect(Object.keys(subpatch.spec.inputs)).toEqual(file.inputs);
  expect(file.inputs.slice(0, 3)).toEqual(file.role === 'effect' ? ['in'] : ['pitch', 'gate', 'velocity']);

  const knobs = Object.keys(subpatch.spec.params);
  expect(knobs.length).toBeGreaterThanOrEqual(4);
  expect(knobs.length).toBeLessThanOrEqual(8);
  expect(knobs.filter((name) => !/^[a-z-]{3,11}$/.test(name))).toEqual([]);

  const inside = [...patch.nodes.values()].filter(({ scope }) => scope);
  const notes = inside.filter(({ spec }) => spec.type === 'note');
  expect(notes.map(({ params }) => params.text).join('').length).toBeGreaterThan(100);
  const names = (nodes) => nodes.map(({ id }) => id);
  expect(names(inside.filter(({ attributes }) => !attributes['data-label']))).toEqual([]);
  expect(names(inside.filter(({ type }) => type.engine === 'web-audio'))).toEqual([]);
  const isUsed = ({ id, spec }) =>
    spec.role === 'outlet' || patch.cablesOf(id).some(({ from }) => from.node === id);
  expect(names(inside.filter((node) => !isUsed(node)))).toEqual(names(notes));

  const boxes = inside.map((node) => placeNode(patch, node).box);
  const overlap = (a, b) =>
    a !== b && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  expect(boxes.filter((a) => boxes.some((b) => overlap(a, b)))).toEqual([]);
});

describe('the search finds first', () => {
  const entries = { peek: () => catalogue };
  const patcher = createPatcher({ text: patchOf() }, { entries });
  openSearch(patcher, { x: 0, y: 0 });

  test.each([
    ['piano', 'Grand piano'],
    ['pad', 'Warm pad'],
    ['bass', 'Finger bass'],
    ['granular', 'Granular'],
    ['looper', 'Looper'],
    ['vocoder', 'Vocoder'],
    ['pitch shift', 'Pitch shift'],
    ['preset', 'Scenes'],
    ['clap', 'Clap'],
    ['record', 'Looper'],
    ['tuning', 'Tuning'],
    ['paino', 'Grand piano'],
    ['vocodr', 'Vocoder'],
    ['rhodes', 'Electric piano'],
    ['808', 'Drum machine'],
    ['drums', 'Drum kit'],
    ['strings', 'String ensemble'],
    ['organ', 'Tonewheel organ'],
    ['sax', 'Saxophone'],
    ['lead', 'Saw lead'],
    // The library must not hide the types that patches are built from.
    ['sine', 'VCO'],
    ['saw', 'VCO'],
    ['reverb', 'Reverb'],
    ['pluck', 'Pluck'],
    ['keys', 'Keyboard'],
    ['ladder', 'Ladder'],
  ])('for "%s", %s', (query, label) => {
    expect(search(patcher.popup.value.choices, query)[0].label).toBe(label);
  });
});
