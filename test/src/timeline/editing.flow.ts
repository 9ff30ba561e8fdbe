import { seriousFaults } from '../../support/axe.ts';
import { fixture } from '../../support/patches.ts';
import { expect, smallSong, test } from './studio.ts';

test('clips are moved, copied, repeated, stretched and split, each in one undo step', {
  tag: '@slow',
}, async ({ studio, app, page }) => {
  await studio.start(smallSong('at 0 for 4 loop 4: C4 D4;'));
  await studio.drag(await studio.at(2), await studio.at(6.1));
  expect(await studio.saved('lead')).toBe('at 4 for 4 loop 4: C4 D4;');
  await studio.drag(await studio.at(7.9), await studio.at(11.9));
  await studio.drag(await studio.at(6), await studio.at(18, 1), 'Control');
  await studio.drag(await studio.at(23.9, 1), await studio.at(19.9, 1), 'Shift');
  expect(await studio.saved('second')).toBe('at 16 for 4 loop 2: C4:0.5 D4;');

  await studio.type('Position', '2.3');
  const middle = await studio.at(9);
  await page.mouse.click(middle.x, middle.y);
  await app.button('Split').click();
  await studio.press('0');
  expect(await studio.saved('lead')).toBe(
    'at 4 for 2 loop 4 muted: C4 D4; at 6 for 6 loop 4 from 2 muted: C4 D4;',
  );

  // Escape takes back a drag that is under way.
  await page.mouse.down();
  await page.mouse.move(middle.x + 200, middle.y, { steps: 2 });
  await studio.press('Escape');
  await page.mouse.up();
  await studio.press(Array(6).fill('Control+z').join(' '));
  expect(await studio.saved('lead')).toBe('at 0 for 4 loop 4: C4 D4;');
  await expect(app.button('Undo')).toBeDisabled();
});

test('the keyboard alone writes notes, which sound and are read out', { tag: '@slow' }, async ({
  studio,
  app,
}) => {
  await studio.start(smallSong());
  await studio.lanes.focus();
  await studio.press('Enter');
  await expect(studio.selected).toHaveAccessibleName('lead: clip at 1.1.1 for 4 beats, 0 notes, repeats');
  await studio.press('Enter');
  await expect(studio.roll).toBeFocused();
  await studio.press('Enter Shift+ArrowRight Enter ArrowUp Shift+ArrowDown Control+ArrowDown');
  await expect(studio.selected).toHaveAccessibleName('D#3 at 1.1.3 for 0.5 beats, velocity 90');
  expect(await seriousFaults(app.page)).toEqual([]);
  await studio.press('Control+a Control+d');
  expect(await studio.saved('lead')).toBe('at 0 for 4 loop 4: D4:0.5 v90 D#3 v100 D4 v90 D#3;');
  await studio.press('Escape Escape');
  await expect(studio.lanes).toBeFocused();
  expect(await seriousFaults(app.page)).toEqual([]);
});

test('an edit is heard while the song loops, and a pause leaves no note hanging', { tag: '@slow' }, async ({
  studio,
  app,
}) => {
  await studio.start(smallSong('at 0 for 32: A4:32;', { loop: true, 'loop-end': 32 }));
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(440, 0);
  await studio.lanes.focus();
  await studio.press('Control+ArrowRight Enter Control+a Shift+ArrowUp');
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(880, 0);
  await studio.press('Space');
  await expect.poll(() => app.speakers.level()).toBe(0);
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(880, 0);
  await app.button('Back to the lanes').click();
  await app.button('Solo second').click();
  await expect.poll(() => app.speakers.level()).toBe(0);
});

test('a sound that is dropped on an audio track is trimmed, saved and opened again', {
  tag: '@slow',
}, async ({ studio, app }) => {
  await studio.start(smallSong('', { tempo: 960, loop: true, 'loop-start': 4, 'loop-end': 8 }));
  await app.drop({ 'tone.wav': fixture('audio/pcm16-stereo-44k.wav') }, await studio.at(4.1, 2));
  await expect(studio.selected).toHaveAccessibleName(/^voice: tone at 2\.1\.1/);
  await studio.drag(await studio.at(4.1, 2), await studio.at(5.1, 2));
  await studio.type('Fade out', '20 ms');
  expect(await studio.sounds('voice')).toMatchObject([{ at: 5, trim: 1 / 16, fadeOut: 0.02 }]);
  const text = await app.save();
  await app.choose('New patch');
  await app.open(text, 'again.svg');
  await app.button('Play').click();
  await expect.poll(() => app.speakers.level()).toBeGreaterThan(0.05);
});

test("a selected sound's handles fade it in and out, each in one undo step", { tag: '@slow' }, async ({
  studio,
  app,
  page,
}) => {
  await studio.start(smallSong('', { tempo: 960 }));
  await app.drop({ 'tone.wav': fixture('audio/pcm16-stereo-44k.wav') }, await studio.at(4.1, 2));
  await expect(studio.selected).toBeVisible();
  const [{ at, length }] = await studio.sounds('voice');
  const fade = async (index, beat) => {
    const { x, y, width, height } = await page.locator('.ink-fade-handle').nth(index).boundingBox();
    await studio.drag({ x: x + width / 2, y: y + height / 2 }, await studio.at(beat, 2));
  };
  await fade(0, at + 1);
  await fade(1, at + length - 2);
  // A beat lasts a sixteenth of a second.
  expect(await studio.sounds('voice')).toMatchObject([
    { at, length, fadeIn: expect.closeTo(1 / 16, 2), fadeOut: expect.closeTo(2 / 16, 2) },
  ]);
  await studio.press('Control+z');
  expect(await studio.sounds('voice')).toMatchObject([{ fadeIn: expect.closeTo(1 / 16, 2), fadeOut: 0 }]);
});

test('the pedal and the bend are drawn under the piano roll, and rubbed out', { tag: '@slow' }, async ({
  studio,
  page,
}) => {
  await studio.start(smallSong('at 0 for 4: A4 C5 E5 A5'));
  await studio.lanes.focus();
  await studio.press('Control+ArrowRight Enter');
  const shown = page.getByRole('combobox', { name: 'Under the notes' });
  const at = async (beat, share) => {
    const { y, height } = await page.locator('.ink-control-lane').boundingBox();
    return { x: (await studio.cell(beat, 0, 0)).x, y: y + 2 + (1 - share) * (height - 4) };
  };
  const saved = async (name) =>
    (await studio.clips('lead'))[0].controls.filter(({ control }) => control === name);

  await shown.selectOption('Pedal');
  await studio.drag(await at(1, 1), await at(2.75, 1));
  const pedal = [
    { at: 1, control: 'pedal', value: 127 },
    { at: 3, control: 'pedal', value: 0 },
  ];
  expect(await saved('pedal')).toEqual(pedal);

  await shown.selectOption('Bend');
  await studio.drag(await at(1, 0.45), await at(2, 1));
  const values = (await saved('bend')).map(({ value }) => value);
  expect(values.length).toBeGreaterThan(20);
  expect(values.slice(-2), 'it goes back to the middle').toEqual([8191, 0]);
  expect(values.slice(0, -1)).toEqual(values.slice(0, -1).toSorted((a, b) => a - b));

  await page.keyboard.down('Shift');
  await studio.drag(await at(0, 0.5), await at(3, 0.5));
  await page.keyboard.up('Shift');
  expect([await saved('bend'), await saved('pedal')]).toEqual([[], pedal]);
});

test('the playhead moves while the song plays, and stays where it is paused', { tag: '@slow' }, async ({
  studio,
  app,
  page,
}) => {
  await studio.start(smallSong('at 0 for 32: A4', { tempo: 240 }));
  const playhead = async () => (await page.locator('.ink-playhead').boundingBox()).x;
  await app.button('Start song').click();
  await expect.poll(playhead).toBeGreaterThan((await studio.at(4)).x);
  await app.button('Pause song').click();
  const [bar, beat, sixteenth] = (await studio.field('Position').inputValue()).split('.').map(Number);
  const paused = 4 * (bar - 1) + (beat - 1) + (sixteenth - 1) / 4;
  expect(await playhead()).toBeGreaterThan((await studio.at(paused)).x - 2);
  expect(await playhead()).toBeLessThan((await studio.at(paused + 0.25)).x + 2);
  expect(await page.locator('.ink-playhead').evaluate((line) => line.getAnimations().length)).toBe(0);
});

test('a lane whose text is faulty says so, and is not written over', async ({ studio, page }) => {
  await studio.start(smallSong('at 0: C4 H4'));
  await studio.lanes.focus();
  await studio.press('Enter');
  await expect(page.getByText('Mend the clips of "lead" in the Source first')).toBeVisible();
  expect(await studio.saved('lead')).toBe('at 0: C4 H4');
});

test('a right click splits a clip, and the tempo field sets the change at the playhead', {
  tag: '@slow',
}, async ({ studio, page }) => {
  await studio.start(smallSong('at 0 for 16 loop 4: C4;', { tempos: 'at 8: 90' }));
  const { x, y } = await studio.at(4);
  await page.mouse.click(x, y, { button: 'right' });
  await page.getByRole('menuitem', { name: 'Split here' }).click();
  await expect(studio.lanes).toBeFocused();
  expect(await studio.clips('lead')).toMatchObject([{ length: 4 }, { at: 4, length: 12 }]);
  await studio.type('Position', '4');
  await expect(studio.field('Tempo')).toHaveValue('90');
  await studio.type('Tempo', '100');
  expect([await studio.saved('song', 'tempo'), await studio.saved('song', 'tempos')]).toEqual([
    undefined,
    'at 8: 100;',
  ]);
});

test('a new track has a fader, moves among the lanes, and takes its instrument with it when removed', {
  tag: '@slow',
}, async ({ studio, app, page }) => {
  await studio.start(smallSong());
  await studio.addTrack('Marimba');
  await studio.press('Alt+ArrowUp');
  await expect(page.locator('.ink-lane-name')).toHaveText(['lead', 'second', 'Marimba', 'voice']);
  await page.getByRole('slider', { name: 'Level of Marimba' }).press('ArrowLeft');
  expect(await studio.saved('channel', 'level')).toBe('-0.5');
  expect(await seriousFaults(page)).toEqual([]);
  await app.button('Automate level').click();
  await app.button('Marimba').click();
  await app.button('Remove lane').click();
  await expect(page.locator('.ink-lane-name')).toHaveText(['lead', 'second', 'voice']);
  expect(await app.save()).not.toMatch(/data-nodetype="(subpatch|channel|automation)"/);
});

test.describe('by touch', () => {
  test.use({ hasTouch: true });

  test('a double tap adds a clip, a finger moves it, and a tap draws a note', { tag: '@slow' }, async ({
    studio,
    app,
    page,
  }) => {
    await studio.start(smallSong());
    const session = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints });
    const [from, to] = [await studio.at(2), await studio.at(10)];
    await Promise.all([
      touch('touchStart', from),
      touch('touchEnd'),
      touch('touchStart', from),
      touch('touchEnd'),
    ]);
    await expect(studio.selected).toHaveAccessibleName(/clip at 1\.1\.1/);
    await touch('touchStart', from);
    await touch('touchMove', to);
    // The finger rests before it lifts. After a flick, a browser may swallow the next tap.
    const rested = { type: 'touchEnd', touchPoints: [], timestamp: Date.now() / 1000 + 0.2 };
    await session.send('Input.dispatchTouchEvent', rested);
    await app.button('Edit notes').tap();
    await expect(studio.roll).toBeVisible();
    await page.touchscreen.tap(from.x, from.y);
    expect(await studio.clips('lead')).toMatchObject([{ at: 8, notes: [{ velocity: 100 }] }]);
  });

  test('a pinch zooms, and moves no clip', { tag: '@slow' }, async ({ studio, page }) => {
    await studio.start(smallSong('at 8 for 4: C4;'));
    const session = await page.context().newCDPSession(page);
    const touch = async (type, ...beats) => {
      const points = await Promise.all(beats.map(async (beat, id) => ({ ...(await studio.at(beat)), id })));
      await session.send('Input.dispatchTouchEvent', { type, touchPoints: points });
    };
    const width = async () => (await page.locator('.ink-clip-body').boundingBox()).width;
    const before = await width();
    await touch('touchStart', 10);
    await touch('touchStart', 10, 14);
    await touch('touchMove', 8, 16);
    await touch('touchEnd');
    await expect.poll(async () => (await width()) / before).toBeCloseTo(2, 1);
    expect(await studio.saved('lead')).toBe('at 8 for 4: C4;');
  });
});
