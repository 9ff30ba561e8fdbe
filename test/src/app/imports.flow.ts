import { readMidiFile } from '../../../graph/midi/read-events.ts';
import { expect, test } from '../../support/app.ts';
import { name, note, smf, tempo } from '../../support/midi-files.ts';
import { cable, node, patchOf } from '../../support/patches.ts';
import { fontOf } from '../../support/soundfonts.ts';

/** One A4 of sixteen seconds. */
const TUNE = Buffer.from(smf([[name('Drone'), tempo(0, 16e6), [0, 0xff, 5, 1, 65], note(0, 69)]]));

test('a MIDI file that is dropped with a SoundFont plays, says what it left out, and goes out again', {
  tag: '@slow',
}, async ({ app, page }) => {
  await app.visit();
  await app.drop({ 'tune.mid': TUNE, 'sines.sf2': Buffer.from(fontOf({ zones: [{ coarseTune: 12 }] })) });
  await expect(page).toHaveTitle(/tune\.svg/);
  await expect(page.getByText('"tune.mid": Left out: 1 lyric.')).toBeVisible();
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(880, -1);

  const { name, bytes } = await app.download(() => app.choose('Export MIDI file'));
  const notes = readMidiFile(bytes, expect.fail)
    .tracks.flat()
    .filter(({ status }) => status === 0x90);
  expect([name, notes.map(({ data }) => data)]).toEqual(['tune.mid', [[69, 100]]]);
});

test('a NoiseCraft patch opens and plays', { tag: '@slow' }, async ({ app }) => {
  const nodes = {
    1: { type: 'Knob', name: 'Pitch', x: 0, y: 0, params: { minVal: 100, maxVal: 900, value: 300 } },
    2: { type: 'Tri', x: 90, y: 0, ins: [['1', 0]] },
    3: {
      type: 'AudioOut',
      x: 200,
      y: 0,
      ins: [
        ['2', 0],
        ['2', 0],
      ],
    },
  };
  await app.visit();
  await app.pick(JSON.stringify({ title: 'Tone', nodes }), 'tone.ncft');
  await expect(app.node('knob1')).toContainText('Pitch');
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(300, -1);
});

test('a scale that is dropped on a tuning node is heard at once, and a bad one names its line', {
  tag: '@slow',
}, async ({ app, page }) => {
  await app.visit();
  await app.open(
    patchOf(
      node('tune', 'tuning'),
      node('osc', 'vco', { wave: 'sine' }),
      node('out', 'output'),
      cable('tune', 'osc', 'pitch'),
      cable('osc', 'out'),
    ),
  );
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(440, -1);
  const { x, y } = await app.node('tune').boundingBox();
  // A4 is nine keys above middle C, and so here nine whole tones.
  await app.drop({ 'whole.scl': 'Whole tones\n1\n200.0\n' }, { x: x + 40, y: y + 10 });
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(740, -1);
  await app.drop({ 'bad.scl': 'Bad\n1\ntone\n' }, { x: x + 40, y: y + 10 });
  await app.node('tune').click({ position: { x: 40, y: 10 } });
  await expect(page.getByText(/line 3: "tone" is not a pitch/).last()).toBeVisible();
});
