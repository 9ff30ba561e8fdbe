// The song of the manual's page, made from an empty canvas.
import { readFile, writeFile } from 'node:fs/promises';
import { unzipSync } from 'fflate';
import { decodeWav } from '../../../audio/files/wav.ts';
import { curveNotation } from '../../../graph/song/curve.ts';
import { toneLevel } from '../../audio/files/tone-level.ts';
import { fakeMidi, midi } from '../../support/fake-midi.ts';
import { CLI, run } from '../cli/run.ts';
import { expect, test } from './studio.ts';

const [KICK, SNARE, A2, C3] = [36, 38, 45, 48];
const [A_MINOR, F_MAJOR] = [
  [57, 60, 64],
  [57, 60, 65],
];

test('a song is made, saved, opened again and exported as the command line renders it', {
  tag: '@slow',
}, async ({ studio, app, page }) => {
  const { mouse } = page;
  const doubleClick = ({ x, y }) => mouse.dblclick(x, y);
  /** Draws a bar of notes in a new clip, and has it repeat for four. */
  async function drawClip(lane: number, notes: number[][], topKey: number, rowHeight: number) {
    await doubleClick(await studio.at(1, lane));
    await app.button('Edit notes').click();
    for (const [beat, key] of notes) {
      const { x, y } = await studio.cell(beat, topKey - key, rowHeight);
      await mouse.click(x, y);
    }
    await app.button('Back to the lanes').click();
    await studio.drag(await studio.at(3.9, lane), await studio.at(15.9, lane));
  }
  await page.addInitScript(fakeMidi);
  await app.visit();
  await app.choose('New song');

  await studio.addTrack('Drum machine');
  await drawClip(
    0,
    [
      [0, KICK],
      [1, SNARE],
      [2, KICK],
      [3, SNARE],
    ],
    81,
    18,
  );

  await studio.addTrack('Simple synth');
  await studio.type('Lane', 'Bass');
  await drawClip(
    1,
    [
      [0.5, A2],
      [1.5, A2],
      [2.5, A2],
      [3.5, C3],
    ],
    127,
    13,
  );

  await app
    .node('filter')
    .getByRole('slider', { name: /cutoff/ })
    .click({ button: 'right' });
  for (const name of ['Knob', 'Automate']) await page.getByRole('menuitem', { name }).click();
  await expect(page.getByRole('group', { name: 'Filter cutoff' }).last()).toBeVisible();
  await studio.lanes.focus();
  await studio.press('Control+ArrowRight');
  await studio.type('Value', '60');
  await doubleClick(await studio.at(16, 2));
  await studio.type('Value', '4k');

  await studio.addTrack('Electric piano');
  await app.button('Go to the beginning').click();
  await app.button('Arm Electric piano').click();
  await midi(page, 'plug', 'keys');
  await app.button('Take').click();
  for (const [chord, bar] of [
    [A_MINOR, 1],
    [F_MAJOR, 3],
  ]) {
    await studio.reaches(new RegExp(`^${bar}\\.[2-4]`));
    for (const key of chord) await midi(page, 'send', 'keys', 0x90, key, 90);
    await studio.reaches(new RegExp(`^${bar + 1}\\.`));
    for (const key of chord) await midi(page, 'send', 'keys', 0x80, key, 0);
  }
  await studio.press('Space');

  const text = await app.save();
  await app.choose('New patch');
  await app.open(text, 'first.svg');
  await expect(studio.lanes).toBeVisible();
  const keysOf = async (id: string) =>
    (await studio.clips(id)).flatMap(({ notes }) => notes.map(({ key }) => key));
  expect(await keysOf('drum-machine')).toEqual([KICK, SNARE, KICK, SNARE]);
  expect(await keysOf('synth')).toEqual([A2, A2, A2, C3]);
  expect(await keysOf('electric-piano')).toEqual([...A_MINOR, ...F_MAJOR]);
  expect(curveNotation.itemsOf(await studio.saved('filter-cutoff', 'points'))).toMatchObject([
    { at: 0, value: 60 },
    { at: 16, value: 4000 },
  ]);

  await app.choose('Export WAV…');
  await page.getByLabel('Stems').check();
  const exported = unzipSync((await app.download(() => app.button('Export').click())).bytes);
  const path = (name: string) => test.info().outputPath(name);
  await writeFile(path('first.svg'), text);
  const call = [
    CLI,
    'render',
    path('first.svg'),
    '-o',
    path('first.wav'),
    '--bits',
    '24',
    '--stems',
    path('stems'),
  ];
  expect(await run(process.execPath, call)).toMatchObject({ status: 0, stderr: '' });
  const names = ['first.wav', 'stems/Drum-machine.wav', 'stems/Bass.wav', 'stems/Electric-piano.wav'];
  expect(Object.keys(exported)).toEqual(names);
  for (const name of names) expect((await readFile(path(name))).equals(exported[name]), name).toBe(true);

  const [mix, drums, bass, piano] = names.map((name) => decodeWav(exported[name].slice().buffer).channels[0]);
  const peakOf = (samples) => samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
  expect(mix.length / 48_000).toBeGreaterThan(8);
  expect(peakOf(mix)).toBeLessThan(1);
  for (const stem of [drums, bass, piano]) expect(peakOf(stem)).toBeGreaterThan(0.05);
  // The sweep lets the tenth harmonic of the bass through in its last bar, and not in its first.
  const [early, late] = [0, 6].map((time) =>
    toneLevel(bass.subarray(time * 48_000, (time + 1) * 48_000), 48_000, 1100),
  );
  expect(late).toBeGreaterThan(10 * early);
});
