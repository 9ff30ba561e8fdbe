import { at, cable, centerOf, expect, node, test } from './desk.ts';

const NODES = [
  node('osc', 'oscillator', at(0, 0)),
  node('lfo', 'oscillator', at(0, 240)),
  node('filter', 'biquad-filter', at(340, 200, 'data-param-frequency="1000"')),
  node('out', 'output', at(680, 0)),
];
const EMPTY = { x: 760, y: 500 };

test('a cable follows the pointer, lights its targets, and Escape drops it', { tag: '@slow' }, async ({
  desk,
  page,
}) => {
  await desk.start(NODES, cable('osc>out'));
  await desk.pull('osc.out', EMPTY);
  expect(await desk.mode).toBe('add-connector');
  expect(await centerOf(page.locator('.ink-loose circle'))).toEqual({
    x: expect.closeTo(EMPTY.x, 0),
    y: expect.closeTo(EMPTY.y, 0),
  });
  await expect(desk.port('filter.in')).toHaveClass(/ink-target/);
  for (const refused of ['filter.out', 'out.in'])
    await expect(desk.port(refused)).not.toHaveClass(/ink-target/);
  await page.keyboard.press('Escape');
  await page.mouse.up();
  expect(await desk.mode).toBe('none');
  await expect(page.locator('.ink-target, .ink-loose, .ink-picker')).toHaveCount(0);
  await expect(desk.cables).toHaveCount(1);

  await desk.menu(await desk.alongCable(0));
  await expect(page.getByRole('menu')).toContainText('Delete');
  await expect(page.getByRole('menu'), 'a cable cannot be copied without its nodes').not.toContainText(
    /Copy|Duplicate/,
  );
});

test('ports join once, from either end or from the menu, with an amount that suits them', {
  tag: '@slow',
}, async ({ desk }) => {
  await desk.start(NODES);
  await desk.drag('osc.out', 'filter.in');
  await desk.drag('osc.out', 'filter.in');
  await desk.drag('filter.frequency', 'lfo.out');
  await desk.menu(await desk.header('filter'), 'New connector');
  await desk.click(await desk.header('out'));
  expect((await desk.saved()).cables).toEqual([
    'osc>filter.in*1',
    'lfo>filter.frequency*750',
    'filter>out.in*1',
  ]);
});

test('an end is dragged to repatch it or to remove it', { tag: '@slow' }, async ({ desk, app }) => {
  await desk.start(NODES, cable('osc>out.in*0.5'));
  await desk.drag('out.in', 'filter.in');
  await desk.drag(await desk.alongCable(0, 0.2), 'lfo.out');
  expect((await desk.saved()).cables).toEqual(['lfo>filter.in*0.5']);
  await desk.drag('filter.in', EMPTY);
  await expect(desk.cables).toHaveCount(0);
  await app.button('Undo').click();
  await expect(desk.cables).toHaveCount(1);
});

test('a cable shows what it carries, and its amount sets the level', { tag: '@slow' }, async ({
  desk,
  app,
  page,
}) => {
  await desk.start(NODES, cable('osc>out'));
  await app.button('Play').click();
  const middle = await desk.alongCable(0);
  await page.mouse.move(middle.x, middle.y);
  await expect(page.getByRole('tooltip')).toContainText(/audio.*peak 1 /);
  await desk.click(middle);
  await desk.click(await centerOf(page.locator('.ink-amount')));
  await desk.type('-12 dB');
  await expect.poll(() => app.speakers.level()).toBeCloseTo(10 ** (-12 / 20) / Math.SQRT2, 2);
});

test('cables follow a moved node, and go with a deleted one', { tag: '@slow' }, async ({
  desk,
  app,
  page,
}) => {
  await desk.start(NODES, ['osc>filter', 'filter>out', 'lfo>out.level'].map(cable));
  const header = await desk.header('filter');
  await desk.pull(header, { x: header.x + 30, y: header.y + 90 });
  expect(await desk.mode).toBe('move');
  const [end, port] = [await desk.alongCable(0, 1), await desk.pointOf('filter.in')];
  expect(end).toEqual({ x: expect.closeTo(port.x, 0), y: expect.closeTo(port.y, 0) });
  await page.mouse.up();
  await page.keyboard.press('Delete');
  const { nodes, cables } = await desk.saved();
  expect([Object.keys(nodes), cables]).toEqual([['osc', 'lfo', 'out'], ['lfo>out.level*1']]);
  await app.button('Undo').click();
  await expect(desk.cables).toHaveCount(3);
});

test('a cable dropped on the canvas brings a connected node, and a node dropped on a cable is spliced in', {
  tag: '@slow',
}, async ({ desk, app }) => {
  await desk.start(NODES, cable('osc>out.in*0.5'));
  await desk.drag('lfo.out', EMPTY);
  await desk.type('compressor');
  expect(await desk.pointOf('compressor.in')).toEqual({
    x: expect.closeTo(EMPTY.x, -0.5),
    y: expect.closeTo(EMPTY.y, -0.5),
  });
  await app.button('Undo').click();
  await expect(desk.nodes).toHaveCount(4);

  const [header, middle] = [await desk.header('filter'), await desk.alongCable(0)];
  await desk.drag(header, { x: middle.x, y: middle.y - 50 });
  expect((await desk.saved()).cables).toEqual(['osc>filter.in*1', 'filter>out.in*0.5']);
});

test('polyphonic and delayed cables look the part', { tag: '@slow' }, async ({ desk }) => {
  await desk.start(
    node('v', 'voices'),
    node('a', 'vca'),
    node('b', 'vca'),
    node('c', 'vca'),
    ['v>a', 'b>c', 'c>b'].map(cable),
  );
  const looks = await desk.cables.evaluateAll((paths) =>
    paths.map((path) => [
      getComputedStyle(path).strokeWidth,
      getComputedStyle(path).strokeDasharray !== 'none',
    ]),
  );
  expect(looks).toEqual([
    ['5px', false],
    ['2px', false],
    ['2px', true],
  ]);
});

test('a modulated knob shows its movement', { tag: '@slow' }, async ({ desk, app, page }) => {
  await desk.start(node('lfo', 'lfo'), node('filter', 'biquad-filter'), cable('lfo>filter.frequency*300'));
  await app.button('Play').click();
  const dot = page.locator('.ink-modulation circle');
  const first = await dot.getAttribute('cx');
  await expect(dot).not.toHaveAttribute('cx', first);
});

test('pasted nodes keep the cables among them, and no others', { tag: '@slow' }, async ({
  desk,
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await desk.start(NODES, ['osc>filter.in', 'filter>out.in'].map(cable));
  await desk.click(await desk.header('osc'));
  await page.keyboard.down('Shift');
  await desk.click(await desk.header('filter'));
  await page.keyboard.up('Shift');
  await page.keyboard.press('ControlOrMeta+C');
  await page.keyboard.press('ControlOrMeta+V');
  await expect(desk.nodes).toHaveCount(6);
  expect((await desk.saved()).cables.sort()).toEqual([
    'filter>out.in*1',
    'osc-2>filter-2.in*1',
    'osc>filter.in*1',
  ]);
});

test('a patch of 30 split-and-merge stages plays, and takes one more cable', { tag: '@slow' }, async ({
  desk,
  app,
}) => {
  const stages = Array.from({ length: 30 }, (_, n) => [
    ['l', 'r', 'm'].map((side) => node(`${side}${n}`, 'gain', at(0, 0))),
    ['l', 'r']
      .flatMap((side) => [`${n ? `m${n - 1}` : 'head'}>${side}${n}`, `${side}${n}>m${n}*0.5`])
      .map(cable),
  ]);
  await desk.start(
    stages.flat(2),
    node('osc', 'oscillator', at(0, 200)),
    node('head', 'gain', at(300, 200)),
    node('out', 'output', at(600, 0)),
    cable('m29>out*0.5'),
  );
  await app.button('Play').click();
  await desk.drag('osc.out', 'head.in');
  await desk.hears(440);
});

test('a new connector suits its ports: cents for a pitch, and a closed amplifier for an envelope', {
  tag: '@slow',
}, async ({ desk }) => {
  await desk.start(
    node('seq', 'random', at(0, 0)),
    node('env', 'adsr', at(0, 260)),
    node('osc', 'oscillator', at(300, 0)),
    node('amp', 'vca', at(300, 260)),
  );
  await desk.drag('seq.pitch', 'osc.detune');
  await desk.drag('env.out', 'amp.gain');
  expect((await desk.saved()).cables).toEqual(['seq>osc.detune*100', 'env>amp.gain*1']);
  expect(await desk.value('amp.gain')).toBe(0);
});
