import { expect, test } from 'vitest';
import { loadTypesOf } from '../../../audio/nodes/load.ts';
import { openPatch } from '../../../graph/files/open-patch.ts';
import { renderPatch } from '../../../src/player/render-patch.ts';
import { cable, node, patchOf } from '../../support/patches.ts';

const embedded = (id: string, text: string) =>
  `<metadata data-elementtype="file" data-file="${id}" data-name="${id}.txt">${btoa(text)}</metadata>`;

/** The pitch climbs from middle C by a hundred keys a second, and comes out divided by 100. */
const patchWith = (params: Record<string, string>, ...more: string[]) =>
  patchOf(
    node('keys', 'expression', { formula: '100 * t - 9' }),
    node('tune', 'tuning', params),
    node('out', 'output'),
    cable('keys', 'tune'),
    cable('tune', 'out', 'in', 0.01),
    ...more,
  );

async function pitchesOf(patch: string, keys: number[]) {
  const samples = (await renderPatch(patch, { seconds: 0.05 })).getChannelData(0);
  return keys.map((key) => Number((100 * samples[480 * (key - 60)]).toFixed(3)));
}

test('it retunes by an embedded scale, and a bend passes between the degrees', async () => {
  const patch = patchWith({ scale: 'fifths' }, embedded('fifths', 'Fifths\n2\n3/2\n2/1'));
  expect(await pitchesOf(patch, [60, 60.5, 61, 62, 63])).toEqual([-9, -5.49, -1.98, 3, 10.02]);
});

test('it takes a mapping, and a scale that is typed in place', async () => {
  const patch = patchWith(
    { scale: 'Thirds&#10;1&#10;400.0', mapping: 'map' },
    embedded('map', '2\n0\n127\n60\n62\n880\n1\n0\nx'),
  );
  expect(await pitchesOf(patch, [60, 61, 62, 64])).toEqual([8, 8, 12, 16]);
});

test('a bad file is a fault that names its line, and so is a missing one', async () => {
  const { faults } = await openPatch(
    patchWith({ scale: 'bad', mapping: 'gone' }, embedded('bad', 'Bad\n2\n3/2\noctave')),
    loadTypesOf,
  );
  expect(faults.map(({ message }) => message)).toEqual([
    expect.stringContaining('Node "tune": "bad.txt" cannot be used: line 4: "octave" is not a pitch'),
    expect.stringContaining('the file "gone" is missing'),
  ]);
});
