import { readFileSync } from 'node:fs';
import { replaceText, textOf } from '../../support/text-view.ts';
import { at, cable, centerOf, expect, node, test } from './desk.ts';

test('a patch made from nothing plays, and plays the same after saving, reloading and opening', async ({
  desk,
  app,
  page,
}) => {
  await desk.start();
  await desk.menu({ x: 100, y: 250 }, 'Add node', 'Sources', 'Oscillator');
  await desk.menu({ x: 400, y: 250 }, 'Add node', 'Filters', 'Biquad filter');
  await desk.menu({ x: 700, y: 250 }, 'Add node', 'Mix and output', 'Output');
  await desk.drag('oscillator.out', 'biquad-filter.in');
  await desk.drag('biquad-filter.out', 'output.in');
  await app.node('oscillator').getByText('440 Hz').click({ force: true });
  await desk.type('A3');
  expect(await app.speakers.level()).toBe(0);

  await app.button('Play').click();
  await desk.hears(220);
  const file = await app.save();

  await page.reload();
  await app.visit();
  await app.open(file, 'again.svg');
  await desk.silent();
  await app.button('Play').click();
  await desk.hears(220);
  expect(await app.save()).toBe(file);
});

test('a hand-typed patch opens from left to right, plays, and loses nothing', { tag: '@slow' }, async ({
  desk,
  app,
}) => {
  await app.visit();
  await app.open(readFileSync('test/fixtures/patches/swept-saw.svg'));
  const [saw, filter, out] = await Promise.all(
    ['saw', 'filter', 'out'].map((id) => app.node(id).boundingBox()),
  );
  expect(saw.x + saw.width).toBeLessThan(filter.x);
  expect(filter.x + filter.width).toBeLessThan(out.x);
  await expect(app.node('saw')).toContainText('Bass & more');
  await app.button('Play').click();
  await expect.poll(() => app.speakers.level()).toBeGreaterThan(0.05);
  const { text } = await desk.saved();
  expect(text).toContain('<title>Swept saw: "bass" &amp; café</title>');
  expect(text).toContain('<!-- Typed by hand: no positions and no pictures. -->');
});

test('the saved file shows the same diagram on its own, inside its viewBox', { tag: '@slow' }, async ({
  desk,
  app,
  context,
}) => {
  await desk.start(
    node('a', 'oscillator', at(-300, -80, 'stroke="#c2185b"')),
    node('b', 'output', at(60, 90)),
    cable('a>b'),
  );
  const diagram = (root) =>
    root.evaluate((svg) =>
      [...svg.querySelectorAll('.ink-body, .ink-title, .ink-turn, .ink-cable')]
        .map((shape) => {
          const { fill, stroke } = getComputedStyle(shape);
          return [
            shape.getAttribute('class'),
            shape.getAttribute('d'),
            shape.textContent,
            fill,
            stroke,
          ].join();
        })
        .sort(),
    );
  const onCanvas = await diagram(app.page.locator('.ink-stage'));
  expect(onCanvas).toContain('ink-body,,,rgb(255, 255, 255),rgb(194, 24, 91)');

  const viewer = await context.newPage();
  await viewer.goto(`data:image/svg+xml,${encodeURIComponent(await app.save())}`);
  expect(await diagram(viewer.locator('svg'))).toEqual(onCanvas);
  const margins = await viewer.locator('svg').evaluate((svg: SVGSVGElement) => {
    const [frame, drawn] = [svg.viewBox.baseVal, svg.getBBox()];
    return [drawn.x - frame.x, drawn.y - frame.y, frame.width - drawn.width, frame.height - drawn.height];
  });
  expect(Math.min(...margins)).toBeGreaterThan(10);
  expect(Math.max(...margins)).toBeLessThan(100);
});

test('a node is added where the click was, at any zoom', { tag: '@slow' }, async ({ desk, app, page }) => {
  await desk.start();
  await page.mouse.move(700, 500);
  await page.mouse.wheel(0, 400);
  await expect(page.getByTitle('Zoom to 100%')).toHaveText('50%');
  await desk.menu({ x: 310, y: 270 }, 'Add node', 'Mix and output', 'Gain');
  const { x, y } = await app.node('gain').locator('.ink-head').boundingBox();
  expect([x, y]).toEqual([expect.closeTo(310, -0.5), expect.closeTo(270, -0.5)]);
});

test('a knob drags, drags finely, takes a typed value and resets, one undo step each', {
  tag: '@slow',
}, async ({ desk, app, page }) => {
  await desk.start(node('f', 'biquad-filter', 'data-param-frequency="100"'));
  const start = await centerOf(desk.knob('f.frequency'));
  const ratioOfDrag = async () => {
    const before = await desk.value('f.frequency');
    await desk.drag(start, { x: start.x, y: start.y - 40 });
    return (await desk.value('f.frequency')) / before;
  };
  const first = await ratioOfDrag();
  expect(first).toBeGreaterThan(2);
  expect((await ratioOfDrag()) / first).toBeCloseTo(1, 2);
  await page.keyboard.down('Shift');
  expect(await ratioOfDrag()).toBeCloseTo(first ** 0.1, 2);
  await page.keyboard.up('Shift');

  const value = { x: start.x + 55, y: start.y };
  await desk.click(value);
  await desk.type('1,200');
  await expect(page.locator('.ink-entry')).toContainText('ambiguous');
  await page.keyboard.press('ControlOrMeta+A');
  await desk.type('1.2k');
  expect(await desk.value('f.frequency')).toBe(1200);

  for (const place of [start, value]) {
    await page.mouse.dblclick(place.x, place.y);
    expect(await desk.value('f.frequency')).toBe(350);
    await app.button('Undo').click();
    expect(await desk.value('f.frequency')).toBe(1200);
  }
  for (let step = 0; step < 4; step++) await app.button('Undo').click();
  expect(await desk.value('f.frequency')).toBe(100);
});

test('the source pane edits the sound, and while it is malformed the last good patch plays on', {
  tag: '@slow',
}, async ({ desk, app, page }) => {
  await desk.start(
    node('a', 'oscillator', 'data-param-frequency="300"'),
    node('b', 'output'),
    cable('a>b*0.5'),
  );
  await app.button('Play').click();
  await app.button('Source').click();
  const source = page.getByRole('textbox', { name: 'SVG source' });
  const text = (await textOf(source)).replace('frequency="300"', 'frequency="500"');
  await replaceText(source, text);
  await desk.hears(500);
  await replaceText(source, text.replace('</svg>', ''));
  await expect(page.locator('.ink-source-error')).toContainText(/Line \d+, column \d+/);
  await expect(desk.nodes).toHaveCount(2);
  await desk.hears(500);
});

test('faults are marked, named with their lines and kept, and the rest plays', { tag: '@slow' }, async ({
  desk,
  app,
  page,
}) => {
  const stranger = node('rare', 'theremin', at(0, 300, 'data-param-wobble="3"'));
  await desk.start(
    node('a', 'oscillator', at(0, 0, 'data-param-detune="lots"')),
    stranger,
    node('b', 'output', at(400, 0)),
    node('b', 'gain', at(400, 300)),
    ['a>b*0.5', 'rare>b', 'gone>b'].map(cable),
  );
  await expect(page.getByText('Duplicate id: "b" on line 5 is now "b-2".')).toBeVisible();
  await expect(page.locator('.ink-fault')).toHaveText([
    /^Line 2: .*"lots"/,
    /^Line 3: .*"theremin"/,
    /^Line 8: .*"gone"/,
  ]);
  await expect(app.node('rare')).toContainText('unknown type');
  await expect(desk.cables).toHaveCount(3);
  await app.button('Play').click();
  await desk.hears(440);
  const { text, cables } = await desk.saved();
  expect(text).toContain(stranger);
  expect(text).toContain('data-param-detune="lots"');
  expect(cables).toHaveLength(3);
});
