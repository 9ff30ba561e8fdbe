import { writeFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { type App, expect, test } from '../../support/app.ts';
import { seriousFaults } from '../../support/axe.ts';
import { fakeMidi, midi } from '../../support/fake-midi.ts';
import { cable, node, patchOf, tonePatch } from '../../support/patches.ts';
import { visitPage } from '../player/host-page.ts';

const middle = async (locator) => {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
};

/** On the screen, and without its stroke. */
const heightOf = (shape) => shape.evaluate((it) => it.getBBox().height * it.getScreenCTM().d);

async function drag({ page }: App, from, by) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(from.x + by.x, from.y + by.y, { steps: 4 });
  await page.mouse.up();
}

async function chooseAt({ page }: App, { x, y }, ...path: string[]) {
  await page.mouse.click(x, y, { button: 'right' });
  for (const name of path) await page.getByRole('menuitem', { name, exact: true }).click();
}

/** 200 Hz, and 400 more with its knob right up. */
const tunable = tonePatch(200, node('tune', 'knob', { value: 0 }), cable('tune', 'osc', 'frequency', 400));

test(
  'a fader is drawn, linked, performed with, embedded and exported',
  { tag: '@slow' },
  async ({ app, page }, info) => {
    await app.visit();
    await app.open(tunable);
    await chooseAt(app, { x: 60, y: 600 }, 'Draw', 'Rectangle');
    await drag(app, { x: 60, y: 580 }, { x: 60, y: 30 });
    await chooseAt(app, { x: 80, y: 595 }, 'Use as a control', 'Vertical fader');
    await app.node('tune').getByRole('slider', { name: 'value' }).click();
    await page.getByRole('textbox', { name: 'name' }).fill('Tune');
    await page.keyboard.press('Enter');
    const end = page.locator('.ink-grip', { hasText: 'End of travel' });
    await drag(app, await middle(end), { x: 0, y: -30 });

    await app.button('Perform').click();
    await expect(app.node('tune')).toHaveCount(0);
    await app.button('Play').click();
    const fader = page.getByRole('slider', { name: 'Tune' });
    const [start, height] = [await middle(fader), await heightOf(fader)];
    // Its travel was four times its height, and the handle added one more.
    await drag(app, start, { x: 0, y: -2.5 * height });
    await expect.poll(() => app.speakers.pitch()).toBeCloseTo(400, -1);
    expect((await middle(fader)).y).toBeCloseTo(start.y - 2.5 * height, -1);
    await page.keyboard.press('End');
    await expect(fader).toHaveAttribute('aria-valuenow', '1');
    expect(await seriousFaults(page)).toEqual([]);
    await app.button('Undo').click();
    await expect.poll(() => app.speakers.pitch()).toBeCloseTo(400, -1);

    const saved = await app.save();
    const exported = await app.download(() => app.choose('Export as a web page'));
    await writeFile(info.outputPath(exported.name), exported.bytes);

    const playIt = async () => {
      await app.button('Play').click();
      await expect.poll(() => app.speakers.pitch()).toBeCloseTo(400, -1);
      await drag(app, await middle(fader), { x: 0, y: 1.25 * (await heightOf(fader)) });
      await expect.poll(() => app.speakers.pitch()).toBeCloseTo(300, -1);
    };
    page.on('dialog', (dialog) => dialog.accept());
    await visitPage(page, '<ink-patch src="one.svg"></ink-patch>', { 'one.svg': saved });
    await fader.scrollIntoViewIfNeeded();
    await playIt();
    await page.context().setOffline(true);
    await page.goto(pathToFileURL(info.outputPath(exported.name)).href);
    await playIt();
  },
);

const PANEL = `<rect width="400" height="200" fill="#ddd"/>
  <rect id="c" x="20" y="100" width="50" height="80" data-control="keys.gate" data-note="A4"/>
  <rect id="d" x="70" y="100" width="50" height="80" data-control="keys.gate" data-note="A5"/>
  <circle id="lamp" cx="300" cy="50" r="20" data-show="keys.gate"/>
  <circle id="dial" cx="200" cy="50" r="30" data-control="amp.gain"/>
  <rect x="300" y="120" width="40" height="40" data-control="keys.legato" data-motion="toggle"><title>Slur</title></rect>`;

const synth = (artwork = PANEL) =>
  patchOf(
    artwork,
    node('keys', 'keyboard'),
    node('vco', 'vco', { wave: 'sine' }),
    node('amp', 'vca', { gain: 0 }),
    node('out', 'output', { level: 0.4 }),
    cable('keys', 'vco'),
    cable('keys', 'amp', 'gain').replace('/>', ' data-from-port="gate"/>'),
    cable('vco', 'amp'),
    cable('amp', 'out'),
  );

test('a link opens in Perform, where two fingers play at once and a lamp follows with no edit', {
  tag: '@slow',
}, async ({ app, page }) => {
  await app.visit();
  await app.open(synth());
  await app.button('Share').click();
  await page.getByLabel('Open in Perform').check();
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
  await page.goto('about:blank');
  await app.visit(link);
  await app.button('Play').click();
  await expect(page.locator('#lamp')).toHaveCSS('opacity', '0');

  const session = await page.context().newCDPSession(page);
  const fingers = [await middle(app.button('A4')), await middle(app.button('A5'))].map((at, id) => ({
    ...at,
    id,
  }));
  const touch = (type, touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints });
  await touch('touchStart', fingers.slice(0, 1));
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(440, 0);
  await expect(page.locator('#lamp')).toHaveCSS('opacity', '1');
  await touch('touchStart', fingers);
  await expect.poll(() => app.speakers.level()).toBeCloseTo(0.4, 1);
  // The lamp follows any voice, and not the first alone.
  await touch('touchEnd', fingers.slice(0, 1));
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(880, 0);
  await expect(page.locator('#lamp')).toHaveCSS('opacity', '1');
  await touch('touchEnd', []);
  await expect.poll(() => app.speakers.level()).toBe(0);
  await expect(app.button('Undo')).toBeDisabled();

  await page.getByRole('switch', { name: 'Slur' }).press('Space');
  await expect(page.getByRole('switch', { name: 'Slur' })).toBeChecked();
});

test('a patch with no panel gets one, and a subpatch shows its own as its face', { tag: '@slow' }, async ({
  app,
  page,
}) => {
  await app.visit();
  await app.open(synth(''));
  await app.button('Perform').click();
  await expect(page.getByRole('slider', { name: 'VCO frequency' })).toBeVisible();
  await app.button('A4').hover();
  await page.mouse.down();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(440, 0);
  await page.mouse.up();
  await app.button('Perform').click();

  await app.open(synth(), 'other.svg');
  await page.getByRole('application').press('Control+a');
  await page.keyboard.press('Control+e');
  const dial = app.node('subpatch').getByRole('slider', { name: 'gain' });
  await drag(app, await middle(dial), { x: 0, y: -110 });
  await expect(dial).not.toHaveAttribute('aria-valuenow', '0');
});

test('a line drawn with the pencil plays, and a copy of both stays linked', { tag: '@slow' }, async ({
  app,
  page,
}) => {
  await app.visit();
  await app.open(patchOf(node('out', 'output')));
  await chooseAt(app, { x: 100, y: 500 }, 'Draw', 'Pencil');
  const onCircle = (step) => [
    150 + 60 * Math.cos((step * Math.PI) / 20),
    500 + 60 * Math.sin((step * Math.PI) / 20) + (step % 2),
  ];
  await page.mouse.move(...onCircle(0));
  await page.mouse.down();
  for (let step = 1; step <= 40; step++) await page.mouse.move(...onCircle(step));
  await page.mouse.up();
  await app.button('Play this shape').click();
  await expect(page.locator('svg.ink-partners path')).toHaveCount(1);
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(110, 0);

  await page.getByRole('application').press('Control+a');
  await page.keyboard.press('Control+d');
  const saved = await app.save();
  expect(saved.match(/data-param-shape="[^"]*"/g)).toEqual([
    'data-param-shape="path"',
    'data-param-shape="path-2"',
  ]);
  const [, d] = /<path d="([^"]*)"[^>]* id="path"/.exec(saved);
  expect(d).toMatch(/Z$/);
  expect(d.split('C').length).toBeLessThan(20);
});

test("<ink-patch>'s faces play, and a stranger's panel can run and fetch nothing", { tag: '@slow' }, async ({
  app,
  page,
}) => {
  await app.visit();
  await app.open(synth(''));
  const plain = await app.save();
  const hostile = synth(`${PANEL}<script>document.title = 'ran'</script>
    <style>@import url(leak.css); :host, :root { position: fixed !important; inset: 0 } #c { fill: url(leak.svg#a) }</style>
    <image href="leak.png" width="9" height="9" onerror="document.title = 'ran'"/>
    <a href="leak.html"><circle r="9" data-show="keys.gate" data-effect="color" data-color="url(leak.svg)"/></a>
    <foreignObject><img xmlns="http://www.w3.org/1999/xhtml" src="leak.gif"/></foreignObject>`);
  const body = '<ink-patch src="plain.svg"></ink-patch><ink-patch src="hostile.svg"></ink-patch>';
  const site = await visitPage(page, body, { 'plain.svg': plain, 'hostile.svg': hostile }, '');
  const [first, second] = await page.locator('ink-patch').all();

  await first.getByRole('img').hover();
  await first.getByRole('group', { name: 'VCO' }).focus();
  await first.getByRole('slider', { name: 'frequency' }).press('Home');
  await expect(first.getByRole('slider', { name: 'frequency' })).toHaveAttribute('aria-valuenow', '1');
  await page.keyboard.press('Delete');
  await first.getByRole('group', { name: 'Keyboard' }).hover();
  await first.getByRole('button', { name: 'A3' }).hover();
  await page.mouse.down();
  await expect.poll(() => app.speakers.pitch()).toBeGreaterThan(215);
  await page.mouse.up();

  await second.getByRole('button', { name: 'A5' }).hover();
  await page.mouse.down();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(880, 0);
  expect([await page.title(), site.requests.filter((path) => path.includes('leak'))]).toEqual(['', []]);
});

test('a drawn screen shows its scope on the canvas while the patch plays', { tag: '@slow' }, async ({
  app,
  page,
}) => {
  await app.visit();
  const screen = '<rect x="0" y="-300" width="400" height="200" data-face="view"/>';
  await app.open(tonePatch(200, screen, node('view', 'scope'), cable('osc', 'view')));
  await app.button('Play').click();
  const [trace, frame] = [page.locator('.ink-live .ink-screen'), page.locator('rect[data-face]')];
  const apart = async () => {
    const [a, b] = [await middle(trace), await middle(frame)];
    return Math.hypot(a.x - b.x, a.y - b.y);
  };
  await expect.poll(apart).toBeLessThan(5);
  await app.button('Stop').click();
  await expect(trace).toHaveCount(0);
});

test('a control learns a MIDI controller in Perform', { tag: '@slow' }, async ({ app, page }) => {
  await page.addInitScript(fakeMidi);
  await app.visit();
  await app.open(tunable);
  await app.button('Perform').click();
  await app.button('MIDI learn').click();
  const dial = page.getByRole('slider').first();
  const { x, y } = await middle(dial);
  await page.mouse.click(x, y);
  await expect(page.getByText('Move a control').last()).toBeVisible();
  await midi(page, 'plug', 'Pads');
  await midi(page, 'send', 'Pads', 0xb0, 74, 127);
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(600, 0);
});
