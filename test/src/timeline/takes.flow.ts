import { curveNotation } from '../../../graph/song/curve.ts';
import { expect, Studio, smallSong, test } from './studio.ts';

/** Runs in the page: a microphone that hears a steady 330 Hz. */
function fakeMicrophone() {
  navigator.mediaDevices.getUserMedia = async () => {
    const context = new AudioContext();
    const [tone, microphone] = [
      new OscillatorNode(context, { frequency: 330 }),
      context.createMediaStreamDestination(),
    ];
    tone.connect(new GainNode(context, { gain: 0.3 })).connect(microphone);
    tone.start();
    return microphone.stream;
  };
}

test("the computer's keys and a knob are recorded, and outlive the tab", { tag: '@slow' }, async ({
  studio,
  app,
  page,
  visitAgain,
}) => {
  await studio.start(smallSong('', { tempo: 60 }));
  await app.button('Arm lead').click();
  await app.button('Count-in').click();
  await app.button('Take').click();
  await studio.reaches(/^1\.[2-4]/);
  await page.keyboard.down('KeyH');
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(440, 0);
  await page.keyboard.up('KeyH');
  await app
    .node('osc')
    .getByRole('slider', { name: /frequency/ })
    .press('PageUp');
  await expect(page.getByRole('group', { name: 'VCO frequency' }).last()).toBeVisible();
  await studio.reaches(/^[3-9]\./);
  await page.close();

  const again = new Studio(await visitAgain());
  const [{ notes }] = await again.clips('lead');
  expect(notes).toMatchObject([{ key: 69, velocity: 100 }]);
  expect(notes[0].at).toBeGreaterThanOrEqual(1);
  const points = curveNotation.itemsOf(await again.saved('vco-frequency', 'points'));
  expect([points[0].value, points.at(-1).value]).toEqual([
    440,
    Number(await again.saved('osc', 'frequency')),
  ]);
  expect(points.at(-1).value).toBeGreaterThan(440);
});

test('the microphone is recorded over a loop, a clip for each pass, and the last whole one is heard', {
  tag: '@slow',
}, async ({ studio, app, page }) => {
  await page.addInitScript(fakeMicrophone);
  await studio.start(smallSong('', { loop: true, 'loop-end': 8, tempo: 160 }));
  await app.button('Arm voice').click();
  await app.button('Take').click();
  for (const bar of [/^2/, /^1/, /^2/, /^1\.[23]/]) await studio.reaches(bar);
  await app.button('Take').click();
  await expect.poll(async () => (await studio.sounds('voice')).length).toBeGreaterThanOrEqual(3);
  const clips = (await studio.sounds('voice')).toSorted((a, b) => a.trim - b.trim);
  expect(clips.slice(0, 2)).toMatchObject([
    { at: 0, length: 8 },
    { at: 0, length: 8 },
  ]);
  expect(clips.filter(({ muted }) => !muted)).toHaveLength(1);
  // The file starts with the count-in, which is a bar, and a pass is two.
  expect(clips[0].trim).toBeGreaterThan(1.4);
  expect(clips[1].trim - clips[0].trim).toBeCloseTo(3, 2);
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(330, -1);
});

test('a take of sound outlives the tab', { tag: '@slow' }, async ({ studio, app, page, visitAgain }) => {
  await page.addInitScript(fakeMicrophone);
  await studio.start(smallSong());
  await app.button('Arm voice').click();
  await app.button('Take').click();
  await studio.reaches(/^[3-9]\./);
  await page.close();
  const again = new Studio(await visitAgain());
  await expect(again.page.getByText('has been recovered')).toBeVisible();
  const [clip] = await again.sounds('voice');
  expect(clip.at).toBe(0);
  expect(clip.length).toBeGreaterThan(4);
});
