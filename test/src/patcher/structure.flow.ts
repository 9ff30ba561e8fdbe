import { patchText } from '../../graph/small-patch.ts';
import { at, cable, centerOf, expect, node, test } from './desk.ts';

const TONE = [
  node('osc', 'vco', at(0, 0, 'data-param-wave="sine" data-param-frequency="330"')),
  node('amp', 'gain', at(280, 0, 'data-param-gain="0.5"')),
  node('out', 'output', at(560, 0)),
  ['osc>amp', 'amp>out'].map(cable),
].flat();

test('a selection becomes a subpatch that is entered, given a knob, nested, copied and unpacked', {
  tag: '@slow',
}, async ({ desk, app, page }) => {
  await desk.start(TONE);
  await app.button('Play').click();
  const [osc, amp] = [await app.node('osc').boundingBox(), await app.node('amp').boundingBox()];
  await desk.drag(
    { x: osc.x - 30, y: osc.y - 30 },
    { x: amp.x + amp.width + 20, y: osc.y + osc.height + 30 },
  );
  await desk.menu(await desk.header('amp'), 'Make subpatch');
  await expect(desk.nodes).toHaveCount(2);
  await desk.hears(330);

  await desk.click(await desk.header('subpatch'), { clickCount: 2 });
  await desk.menu(await centerOf(desk.knob('osc.frequency')), 'Knob', "Show on the subpatch's face");
  await desk.menu(await desk.header('osc'), 'Make subpatch');
  await desk.menu(await desk.header('subpatch-2'), 'Enter subpatch');
  const crumbs = page.getByRole('navigation', { name: 'Subpatches' }).getByRole('button');
  await expect(crumbs).toHaveText(['Patch', 'Subpatch', 'Subpatch']);
  await crumbs.first().click();

  await app.node('subpatch').getByText('330 Hz').click({ force: true });
  await desk.type('550');
  await desk.hears(550);

  await page.keyboard.press('ControlOrMeta+D');
  const { text, nodes } = await desk.saved();
  expect(nodes['osc-2']['data-param-frequency']).toBe('550');
  await app.open(text, 'again.svg');
  await expect(page.locator('.ink-fault')).toHaveCount(0);
  await app.button('Play').click();
  await desk.hears(550);
  await app.node('subpatch').focus();
  await page.keyboard.press('ControlOrMeta+Shift+E');
  await expect(app.node('amp')).toBeVisible();
  await desk.hears(550);
});

test('a saved patch is inserted as a subpatch, and plays through its outlet', { tag: '@slow' }, async ({
  desk,
  app,
  page,
}) => {
  await desk.start(node('out', 'output', at(900, 0)));
  const chooser = page.waitForEvent('filechooser');
  await app.choose('Insert patch as subpatch…');
  await (await chooser).setFiles({
    name: 'tone.svg',
    mimeType: 'image/svg+xml',
    buffer: Buffer.from(patchText(TONE)),
  });
  await expect(desk.knob('subpatch.level')).toBeVisible();
  await app.node('subpatch').focus();
  for (let step = 0; step < 25; step++) await page.keyboard.press('Shift+ArrowLeft');
  await app.button('Play').click();
  await desk.silent();
  await desk.drag('subpatch.out', 'out.in');
  await desk.hears(330);
});

test('Tidy lays a heap out from left to right, in one undo step', { tag: '@slow' }, async ({ desk, app }) => {
  await desk.start(
    ['out', 'amp'].map((id) => node(id, 'gain', at(0, 0))),
    node('osc', 'oscillator', at(0, 0)),
    ['osc>amp', 'amp>out'].map(cable),
  );
  await app.button('Tidy').click();
  const [osc, amp, out] = await Promise.all(['osc', 'amp', 'out'].map((id) => app.node(id).boundingBox()));
  expect(osc.x + osc.width).toBeLessThan(amp.x);
  expect(amp.x + amp.width).toBeLessThan(out.x);
  await app.button('Undo').click();
  expect(Object.values((await desk.saved()).nodes).map(({ transform }) => transform)).toEqual(
    Array(3).fill('translate(0 0)'),
  );
});

test('an effect is bypassed from its menu', { tag: '@slow' }, async ({ desk, app }) => {
  await desk.start(
    node('osc', 'oscillator'),
    node('cut', 'svf', 'data-param-cutoff="20"'),
    node('out', 'output'),
    ['osc>cut', 'cut>out*0.2'].map(cable),
  );
  await app.button('Play').click();
  await desk.menu(await desk.header('cut'), 'Bypass');
  await expect.poll(() => app.speakers.level()).toBeCloseTo(0.2 / Math.SQRT2, 2);
  await desk.menu(await desk.header('cut'), 'Bypass');
  await desk.silent();
});

test('a frame drawn on a patch lies beneath it, is inside the saved viewBox, and serves as background', {
  tag: '@slow',
}, async ({ desk, page }) => {
  await desk.start(TONE);
  await desk.menu({ x: 60, y: 200 }, 'Draw', 'Rectangle');
  await desk.drag({ x: 60, y: 200 }, { x: 990, y: 700 });
  await expect(page.getByRole('complementary', { name: 'Inspector' })).toContainText('Stroke');
  const { text } = await desk.saved();
  expect(text.indexOf('<rect')).toBeLessThan(text.indexOf('id="osc"'));
  expect(Number(/viewBox="\S+ \S+ \S+ (\S+)"/.exec(text)[1])).toBeGreaterThan(500);

  await page.keyboard.press('Escape');
  await desk.drag({ x: 80, y: 250 }, { x: 640, y: 650 });
  await expect(page.locator('.ink-ring')).toHaveCount(2);
  await page.mouse.dblclick(800, 650);
  await expect(page.getByRole('combobox', { name: 'Add a node' })).toBeFocused();
});

test('a crowded patch is drawn as boxes that can be dragged, and as faces from close by', {
  tag: '@slow',
}, async ({ desk, app, page }) => {
  const ids = Array.from({ length: 600 }, (_, n) => `n${n}`);
  await desk.start(
    ids.map((id, n) => node(id, 'gain', at((n % 30) * 220, Math.floor(n / 30) * 160))),
    ids.slice(1).map((id, n) => cable(`n${n}>${id}`)),
  );
  await expect(desk.nodes).toHaveCount(600);
  await expect(page.locator('[data-port]')).toHaveCount(0);
  const start = await centerOf(app.node('n315'));
  await desk.drag(start, { x: start.x + 6, y: start.y + 9 });
  expect((await centerOf(app.node('n315'))).y).toBeCloseTo(start.y + 9, 0);
  await page.mouse.wheel(0, -1200);
  await expect(desk.port('n315.in')).toBeInViewport();
  expect(await desk.nodes.count()).toBeLessThan(150);
});

test('the inspector sets exact values, a label, a tint and the title of the patch', { tag: '@slow' }, async ({
  desk,
  page,
}) => {
  await desk.start(TONE);
  const inspector = page.getByRole('complementary', { name: 'Inspector' });
  const enter = async (label, text) => {
    await inspector.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press('Enter');
  };
  await enter('Title', 'Drone <1>');
  await desk.click(await desk.header('osc'));
  await enter('frequency', '261,63 Hz');
  await enter('Label', '"Low" & <b>');
  await inspector.getByLabel('wave', { exact: true }).selectOption('pulse');
  await inspector.getByLabel('Stroke colour').fill('#c2185b');
  const { nodes, text } = await desk.saved();
  expect(text).toContain('<title>Drone &lt;1&gt;</title>');
  expect(nodes.osc).toMatchObject({
    'data-param-frequency': '261.63',
    'data-param-wave': 'pulse',
    'data-label': '"Low" & <b>',
    stroke: '#c2185b',
  });
});

test('Delete takes the node whose knob or step was changed last', async ({ desk, app, page }) => {
  await desk.start(
    node('a', 'gain', at(0, 0)),
    node('b', 'gain', at(0, 200)),
    node('steps', 'stepper', at(300, 0)),
  );
  await desk.click(await desk.header('a'));
  const knob = await centerOf(desk.knob('b.gain'));
  await desk.drag(knob, { x: knob.x, y: knob.y + 30 });
  await page.keyboard.press('Delete');
  await desk.click(await desk.header('a'));
  await desk.click(await centerOf(app.node('steps').getByLabel(/^Step 2/)));
  await page.keyboard.press('Delete');
  expect(Object.keys((await desk.saved()).nodes)).toEqual(['a']);
});

test("an inlet has its signal's colour, and refuses a name that would cost it its cable", {
  tag: '@slow',
}, async ({ desk, page }) => {
  await desk.start(
    node('keys', 'keyboard'),
    node('string', 'pluck'),
    ['keys.pitch>string.pitch', 'keys.gate>string.gate'].map(cable),
  );
  await desk.menu(await desk.header('string'), 'Make subpatch');
  await desk.menu(await desk.header('subpatch'), 'Enter subpatch');
  await expect(desk.port('inlet.out')).toHaveAccessibleName('out, pitch output');
  await desk.click(await desk.header('inlet'));
  const inspector = page.getByRole('complementary', { name: 'Inspector' });
  for (const [name, problem] of [
    ['Gate', 'there is a port "gate" already'],
    [' ', 'a port needs a name'],
  ]) {
    await inspector.getByLabel('name', { exact: true }).fill(name);
    await page.keyboard.press('Enter');
    await expect(inspector.getByRole('alert')).toHaveText(problem);
  }
  expect((await desk.saved()).cables).toEqual(
    expect.arrayContaining(['keys>subpatch.pitch*1', 'keys>subpatch.gate*1']),
  );
});

test('unpacked nodes cover no other', { tag: '@slow' }, async ({ desk, app, page }) => {
  await desk.start(
    node('a', 'gain', at(0, 0)),
    node('b', 'gain', at(200, 0)),
    node('c', 'gain', at(400, 0)),
    ['a>b', 'b>c'].map(cable),
  );
  await desk.click(await desk.header('a'));
  await page.keyboard.down('Shift');
  await desk.click(await desk.header('b'));
  await page.keyboard.up('Shift');
  await page.keyboard.press('Control+e');
  await app.button('Tidy').click();
  await desk.menu(await desk.header('subpatch'), 'Unpack subpatch');
  const [b, c] = await Promise.all(['b', 'c'].map((id) => app.node(id).boundingBox()));
  expect(b.y).toBeGreaterThan(c.y + c.height);
});
