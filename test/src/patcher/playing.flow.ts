import { fakeMidi, midi } from '../../support/fake-midi.ts';
import { at, cable, centerOf, expect, node, test } from './desk.ts';

const SYNTH = [
  node('keys', 'keyboard'),
  node('osc', 'vco', 'data-param-wave="sine"'),
  node('amp', 'vca', 'data-param-gain="0"'),
  node('out', 'output'),
  ['keys.pitch>osc.pitch', 'osc>amp', 'keys.gate>amp.gain*0.2', 'amp>out'].map(cable),
].flat();

const hertz = (note) => 440 * 2 ** ((note - 69) / 12);

/** The amplitude of each note in what is playing, to one decimal. */
async function amplitudes(app, notes) {
  const { samples, sampleRate } = await app.speakers.listen();
  return notes.map((note) => {
    const turn = (2 * Math.PI * hertz(note)) / sampleRate;
    const sum = (wave) => samples.reduce((total, sample, n) => total + sample * wave(turn * n), 0);
    return Math.round((20 * Math.hypot(sum(Math.cos), sum(Math.sin))) / samples.length) / 10;
  });
}

async function play(app) {
  await app.button('Play').click();
  await expect(app.button('Stop')).toBeEnabled();
}

test('a chord is played by MIDI, and no note sticks', { tag: '@slow' }, async ({ desk, app, page }) => {
  await page.addInitScript(fakeMidi);
  await desk.start(SYNTH);
  await play(app);
  await midi(page, 'plug', 'Piano');
  await expect(page.getByRole('complementary', { name: 'Inspector' })).toContainText('Piano');
  const send = (...data) => midi(page, 'send', 'Piano', ...data);
  const sounding = () => expect.poll(() => amplitudes(app, [60, 62, 64, 67]));

  for (const note of [60, 64, 67]) await send(0x90, note, 100);
  await sounding().toEqual([0.2, 0, 0.2, 0.2]);
  await send(0x90, 64, 0);
  await sounding().toEqual([0.2, 0, 0, 0.2]);
  await send(0xb0, 64, 127);
  await send(0x80, 60, 0);
  await send(0x90, 62, 100);
  await sounding().toEqual([0.2, 0.2, 0, 0.2]);
  await midi(page, 'unplug', 'Piano');
  await desk.silent();

  await midi(page, 'plug', 'Piano');
  await send(0x90, 69, 100);
  await desk.hears(440);
  await page.locator('.ink-canvas').press('Shift+Escape');
  await desk.silent();
});

test('a knob learns a MIDI control, and the file remembers it', { tag: '@slow' }, async ({
  desk,
  app,
  page,
}) => {
  await page.addInitScript(fakeMidi);
  await desk.start(node('filter', 'svf'));
  await desk.menu(await centerOf(desk.knob('filter.resonance')), 'Knob', 'MIDI learn');
  await expect(page.getByText('Move a control')).toBeVisible();
  await midi(page, 'plug', 'Pads');
  // All Notes Off is a command, and no control to learn.
  await midi(page, 'send', 'Pads', 0xb2, 123, 0);
  await midi(page, 'send', 'Pads', 0xb2, 74, 127);
  const { text, nodes } = await desk.saved();
  expect(nodes.filter).toMatchObject({ 'data-midi-resonance': '3:74', 'data-param-resonance': '1' });

  await app.open(text, 'again.svg');
  await midi(page, 'send', 'Pads', 0xb2, 74, 0);
  await midi(page, 'send', 'Pads', 0xb0, 74, 64);
  await expect.poll(() => desk.value('filter.resonance')).toBe(0);
});

test('a MIDI CC node takes the controller that was moved last, by a click or a key', {
  tag: '@slow',
}, async ({ desk, app, page }) => {
  await page.addInitScript(fakeMidi);
  await desk.start(node('cc', 'midi-cc'));
  await play(app);
  await midi(page, 'plug', 'Pads');
  const offer = app.node('cc').getByLabel('Use the controller');
  for (const [controller, take] of [
    [74, async () => desk.click(await centerOf(offer))],
    [21, () => offer.press('Enter')],
  ]) {
    await midi(page, 'send', 'Pads', 0xb0, controller, 64);
    await expect(page.getByText(`Use controller ${controller}`)).toBeVisible();
    await take();
    await expect.poll(() => desk.value('cc.controller')).toBe(controller);
  }
});

test('with no MIDI it says so, and the computer and screen keys play', { tag: '@slow' }, async ({
  desk,
  app,
  page,
}) => {
  await page.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, 'requestMIDIAccess'));
  await desk.start(SYNTH);
  await play(app);
  await expect(page.getByText('This browser has no MIDI').first()).toBeVisible();

  await page.keyboard.down('KeyH');
  await desk.hears(440);
  await page.keyboard.press('KeyX');
  await page.keyboard.up('KeyH');
  await desk.silent();
  await page.keyboard.down('KeyH');
  await desk.hears(880);
  await page.evaluate(() => dispatchEvent(new Event('blur')));
  await desk.silent();

  const key = (name) => centerOf(app.node('keys').getByRole('button', { name, exact: true }));
  await desk.pull(await key('C4'), await key('F♯4'));
  await desk.hears(hertz(66));
  await page.mouse.up();
  await desk.silent();
});

test('a beat is programmed by pointer, and its playhead moves', { tag: '@slow' }, async ({
  desk,
  app,
  page,
}) => {
  await desk.start(
    node('clock', 'clock'),
    node('grid', 'drum-grid', 'data-param-patterns="kick:................"'),
    node('kick', 'kick'),
    node('out', 'output'),
    ['clock>grid', 'grid.kick>kick', 'kick>out'].map(cable),
  );
  await play(app);
  const playhead = page.locator('.ink-live .ink-mark').first();
  const before = await playhead.evaluate((mark) => mark.outerHTML);
  await expect.poll(() => playhead.evaluate((mark) => mark.outerHTML)).not.toBe(before);
  expect(await app.speakers.level()).toBeLessThan(1e-3);

  const step = (number) =>
    centerOf(app.node('grid').getByRole('button', { name: `kick step ${number}`, exact: true }));
  for (const number of [1, 5, 9]) await desk.click(await step(number));
  await desk.drag(await step(11), await step(16));
  await expect.poll(() => app.speakers.level()).toBeGreaterThan(0.05);
  expect((await desk.saved()).nodes.grid['data-param-patterns']).toBe('kick:x...x...x.xxxxxx');
  await app.button('Undo').click();
  expect((await desk.saved()).nodes.grid['data-param-patterns']).toBe('kick:x...x...x.......');
});

test('a sounding patch is built by keyboard alone', { tag: '@slow' }, async ({ desk, app, page }) => {
  await desk.start();
  const tabTo = async (locator) => {
    for (let presses = 0; presses < 40; presses++) {
      if (await locator.evaluate((element) => element === document.activeElement)) return;
      await page.keyboard.press('Tab');
    }
    throw new Error(`Tab does not reach ${locator}.`);
  };
  await tabTo(page.getByRole('application'));
  await desk.type('oscillator');
  await tabTo(desk.knob('oscillator.frequency'));
  await desk.type('330');
  await page.keyboard.press('ArrowUp');
  expect(await desk.value('oscillator.frequency')).toBeGreaterThan(330);
  await desk.type('275');
  await tabTo(desk.port('oscillator.out'));
  await page.keyboard.press('Enter');
  await desk.type('output');
  await expect(app.node('output')).toBeFocused();
  await page.keyboard.press('ControlOrMeta+Enter');
  await desk.hears(275);

  await page.keyboard.press('?');
  await expect(page.getByRole('dialog', { name: 'Shortcuts' })).toContainText('Make subpatch');
  await page.keyboard.press('Escape');
  await tabTo(page.getByRole('button', { name: 'Cable from Oscillator out to Output in' }));
  await page.keyboard.press('Delete');
  await desk.silent();
});

test.describe('on a tablet', () => {
  test.use({ hasTouch: true, viewport: { width: 800, height: 1000 } });

  test('taps near two ports connect them, and a finger turns a knob', { tag: '@slow' }, async ({
    desk,
    app,
    page,
    context,
  }) => {
    await desk.start(node('osc', 'oscillator', at(0, 0)), node('out', 'output', at(340, 40)));
    const [from, to] = [await desk.pointOf('osc.out'), await desk.pointOf('out.in')];
    await page.touchscreen.tap(from.x + 17, from.y - 6);
    await page.touchscreen.tap(to.x - 17, to.y + 6);
    await app.button('Play').tap();
    await desk.hears(440);

    const touch = await context.newCDPSession(page);
    const { x, y } = await centerOf(desk.knob('osc.frequency'));
    await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x, y }] });
    await touch.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [{ x, y: y - 25 }] });
    await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await expect.poll(() => desk.value('osc.frequency')).toBeGreaterThan(600);
    await desk.hears(await desk.value('osc.frequency'));
  });

  test('three fingers play a chord', { tag: '@slow' }, async ({ desk, app, page, context }) => {
    await desk.start(SYNTH);
    await play(app);
    const touch = await context.newCDPSession(page);
    const touchPoints = [];
    for (const name of ['C4', 'E4', 'G4']) {
      const { x, y, width, height } = await app
        .node('keys')
        .getByRole('button', { name, exact: true })
        .boundingBox();
      touchPoints.push({
        id: touchPoints.length,
        x: x + width / 2,
        y: y + 0.8 * height,
        radiusX: 0,
        radiusY: 0,
      });
      await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints });
    }
    await expect.poll(() => amplitudes(app, [60, 62, 64, 67])).toEqual([0.2, 0, 0.2, 0.2]);
    await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await desk.silent();
  });
});

test('the letters play on after a list or a field of the inspector was used', { tag: '@slow' }, async ({
  desk,
  app,
  page,
}) => {
  await desk.start(SYNTH);
  await app.button('Play').click();
  await desk.click(await desk.header('osc'));
  const inspector = page.getByRole('complementary', { name: 'Inspector' });
  const wave = inspector.getByLabel('wave', { exact: true });
  await wave.focus();
  await page.keyboard.down('t');
  await desk.hears(hertz(66));
  await page.keyboard.up('t');
  await expect(wave).toHaveValue('sine');

  await inspector.getByLabel('frequency', { exact: true }).fill('220');
  await page.keyboard.press('Enter');
  await page.keyboard.down('h');
  await desk.hears(220);
});

test('a playhead does not show through a node that covers it', { tag: '@slow' }, async ({
  desk,
  app,
  page,
}) => {
  await desk.start(
    node('clock', 'clock', at(0, 0)),
    node('steps', 'stepper', at(300, 0)),
    node('lid', 'gain', at(800, 0)),
    cable('clock>steps'),
  );
  await app.button('Play').click();
  const playheads = page.locator('.ink-live [transform="translate(300 0)"] .ink-mark');
  await expect(playheads).toHaveCount(1);
  await desk.drag(await desk.header('lid'), await centerOf(app.node('steps').getByLabel(/^Step 4/)));
  await expect(playheads).toHaveCount(0);
});
