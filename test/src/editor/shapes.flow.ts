import { type At, expect, svg, test } from './fixtures.ts';

const PIXEL =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8DwHwAFBQIAX8jx0gAAAABJRU5ErkJggg==';

test('the menu draws each shape by a drag or by two clicks', { tag: '@slow' }, async ({ drawing }) => {
  await drawing.open('');
  const expected = {
    Rectangle: '<rect x="100" y="100" width="60" height="80"',
    Circle: '<circle cx="100" cy="100" r="100"',
    Ellipse: '<ellipse cx="130" cy="140" rx="30" ry="40"',
    Line: '<line x1="100" y1="100" x2="160" y2="180"',
  };
  for (const [name, start] of Object.entries(expected)) {
    await drawing.menu([500, 300], 'Add shape', name);
    if (name === 'Line') {
      await drawing.click([100, 100]);
      await drawing.click([160, 180]);
    } else await drawing.drag([100, 100], [160, 180]);
    expect(await drawing.content()).toContain(start);
    expect(await drawing.selected()).toHaveLength(1);
    await drawing.keys('Control+z');
    expect(await drawing.content()).toBe('');
  }
});

test('polygons, polylines and paths are drawn click by click', { tag: '@slow' }, async ({
  drawing,
  page,
}) => {
  await drawing.open('', { tools: true });
  const clicks = async (...points: At[]) => {
    for (const point of points) await drawing.click(point);
  };
  await drawing.menu([500, 300], 'Add shape', 'Polygon');
  await clicks([100, 100], [200, 100], [250, 250]);
  await drawing.menu([400, 400], 'Remove last point');
  await clicks([200, 200]);
  await drawing.menu([400, 400], 'Close');
  expect(await drawing.content()).toMatch(/^<polygon points="100,100 200,100 200,200"[^<]*$/);

  await drawing.keys('Control+z');
  await drawing.button('Polyline').click();
  await clicks([100, 100], [200, 100]);
  await page.mouse.dblclick(300, 150);
  expect(await drawing.content()).toMatch(/^<polyline points="100,100 200,100 300,150" fill="none"[^<]*$/);

  await drawing.keys('Control+z');
  await drawing.button('Path').click();
  await clicks([100, 100]);
  await drawing.drag([200, 150], [240, 150]);
  await clicks([300, 100]);
  await drawing.button('Finish open').click();
  expect(await drawing.content()).toContain(
    'd="M 100 100 C 100 100 160 150 200 150 C 240 150 300 100 300 100"',
  );

  await drawing.keys('Control+z');
  await drawing.button('Path').click();
  await clicks([100, 100], [200, 100], [200, 200], [102, 101]);
  expect(await drawing.content()).toContain('d="M 100 100 L 200 100 L 200 200 Z"');

  const before = await drawing.text();
  await drawing.button('Path').click();
  await clicks([400, 100], [500, 100]);
  await drawing.menu([400, 400], 'Cancel');
  expect(await drawing.text()).toBe(before);
});

test('text is typed in place, and a picture comes from a file', { tag: '@slow' }, async ({
  drawing,
  page,
}) => {
  await drawing.open('<text id="t" x="300" y="100" font-size="30">one <tspan fill="red">two</tspan></text>');
  await page.mouse.dblclick(...(await drawing.middleOf(drawing.drawn('tspan'))));
  await expect(drawing.field('Text')).toBeFocused();
  await page.keyboard.type('<2>\n');
  expect(await drawing.content()).toContain('one <tspan fill="red">&lt;2&gt;</tspan>');

  await drawing.menu([500, 300], 'Add shape', 'Text');
  await drawing.click([100, 200]);
  await expect(drawing.field('Text')).toBeFocused();
  await page.keyboard.type('Bass');
  await drawing.click([600, 500]);
  expect(await drawing.content()).toMatch(/<text x="100" y="200"[^>]*>Bass<\/text>$/);
  await drawing.keys('Control+z');
  expect(await drawing.content()).not.toMatch(/Bass|Text/);

  const add = async (name: string, buffer: Buffer) => {
    const chooser = page.waitForEvent('filechooser');
    await drawing.menu([500, 300], 'Add shape', 'Image…');
    await (await chooser).setFiles({ name, mimeType: 'image/png', buffer });
  };
  await add('dot.png', Buffer.from(PIXEL, 'base64'));
  await expect(drawing.drawn('image')).toHaveAttribute('href', `data:image/png;base64,${PIXEL}`);
  await add('broken.png', Buffer.from('no picture'));
  await expect(page.getByText('broken.png is not a picture')).toBeVisible();
});

const FILLING_ONE_BOX = {
  rect: '<rect id="it" x="100" y="100" width="100" height="100"/>',
  circle: '<circle id="it" cx="150" cy="150" r="50"/>',
  ellipse: '<ellipse id="it" cx="150" cy="150" rx="50"/>',
  line: '<line id="it" x1="100" y1="100" x2="200" y2="200" stroke="red"/>',
  polyline: '<polyline id="it" points="100,100 200,100 200,200 100,200"/>',
  polygon: '<polygon id="it" points="100 200 150 100 200 200"/>',
  path: '<path id="it" d="m100 150a50 50 0 01100 0v50h-100z"/>',
  image: `<image id="it" x="100" y="100" width="100" height="100" href="data:image/png;base64,${PIXEL}"/>`,
  group: '<g id="it" transform="rotate(90 150 150)"><rect x="100" y="100" width="100" height="100"/></g>',
  use: '<defs><rect id="r" width="100" height="100"/></defs><use id="it" href="#r" x="100" y="100"/>',
  'rect with a CSS transform': `<style>#it{transform:scale(2)!important;transform-origin:150px 150px}</style>
    <rect id="it" x="125" y="125" width="50" height="50"/>`,
};

test('every kind of shape moves, and scales by its box', { tag: '@slow' }, async ({ drawing, page }) => {
  await drawing.open('');
  for (const [name, markup] of Object.entries(FILLING_ONE_BOX)) {
    await page.evaluate((text) => {
      window.editor.load(text, { keepHistory: true });
      window.editor.select([]);
    }, svg(markup));
    await drawing.drag([150, 150], [170, 160]);
    expect(await drawing.box('#it'), name).toEqual([120, 110, 100, 100]);
    await drawing.dragHandle('Scale bottom right', [100, 50]);
    expect(await drawing.box('#it'), name).toEqual([120, 110, 200, 150]);
  }
});

test('text moves and scales, and anchors edit each shape', { tag: '@slow' }, async ({ drawing }) => {
  await drawing.open(`
    <rect id="rect" x="50" y="50" width="60" height="60"/>
    <circle id="circle" cx="250" cy="80" r="30"/>
    <ellipse id="ellipse" cx="420" cy="80" rx="50" ry="30"/>
    <line id="line" x1="50" y1="250" x2="150" y2="250" stroke="red"/>
    <polygon id="polygon" points="250,200 350,200 300,300"/>
    <text id="text" x="500" y="300" font-size="40">Wide</text>`);
  const cases: [id: string, at: At, anchor: string, result: object][] = [
    ['rect', [80, 80], 'Top left corner', { x: '60', y: '70', width: '50', height: '40' }],
    ['circle', [250, 80], 'Radius', { r: '44.72136' }],
    ['ellipse', [420, 80], 'Vertical radius', { rx: '50', ry: '50' }],
    ['line', [80, 250], 'End', { x1: '50', x2: '160', y2: '270' }],
    ['polygon', [300, 230], 'Point 2', { points: '250,200 360,220 300,300' }],
    ['text', [540, 290], 'Baseline', { x: '510', y: '320' }],
  ];
  for (const [id, at, anchor, result] of cases) {
    await drawing.click(at);
    await drawing.dragHandle(anchor, [10, 20]);
    expect(await drawing.attributes(id)).toMatchObject(result);
  }
  const [, , width = 0] = await drawing.box('#text');
  await drawing.dragHandle('Scale right', [width, 0], 'Shift');
  expect(((await drawing.box('#text'))[2] ?? 0) / width).toBeCloseTo(2, 1);

  await drawing.click([300, 230]);
  await drawing.menu([360, 220], 'Insert point');
  await drawing.menu([250, 200], 'Remove point');
  expect(await drawing.attributes('polygon')).toMatchObject({ points: '305,210 360,220 300,300' });
});

test('dragging one point of a path leaves the others, and arcs have handles', { tag: '@slow' }, async ({
  drawing,
}) => {
  const d = 'm100 100h100v100l-50 50zm200 0c0-50 50-50 50 0s50 50 50 0q25-50 50 0t50 0a80 60 0 01100 100';
  await drawing.open(`<path id="p" d="${d}" fill="#ccc" stroke="black"/>`);
  await drawing.click([180, 140]);
  const places = () =>
    drawing.page.locator('[data-ink-handle^=anchor]').evaluateAll((handles) =>
      Object.fromEntries(
        handles.map((handle) => {
          const { x, y, width } = handle.getBoundingClientRect();
          return [handle.textContent, [Math.round(x + width / 2), Math.round(y + width / 2)]];
        }),
      ),
    );
  const wanted = await places();
  expect(wanted).toMatchObject({
    'Point 3': [200, 200],
    'Point 6': [300, 100],
    'Control 1 of point 8': [350, 150],
  });
  for (const label of ['Point 1', 'Point 2', 'Control 2 of point 7', 'Point 9', 'Control 1 of point 10']) {
    await drawing.dragHandle(label, [6, 8]);
    wanted[label] = [wanted[label][0] + 6, wanted[label][1] + 8];
    await expect.poll(places).toEqual(wanted);
  }
  await drawing.dragHandle('First radius of arc 11', [20, 0]);
  await drawing.dragHandle('Second radius of arc 11', [0, 15]);
  await drawing.dragHandle('Rotation of arc 11', [0, -60]);
  await drawing.menu([600, 200], 'Flip arc');
  expect((await drawing.attributes('p'))?.d).toMatch(/ a 120 90 45 0 0 100 100$/);

  const picture = await drawing.picture();
  const long = (await drawing.attributes('p'))?.d ?? '';
  await drawing.menu([180, 140], 'Optimize');
  expect((await drawing.attributes('p'))?.d?.length).toBeLessThan(long.length * 0.85);
  expect(await drawing.pixelsChangedSince(picture)).toBe(0);
});

test('editing is right under a viewBox, units and nested transforms', { tag: '@slow' }, async ({
  drawing,
  page,
}) => {
  const content = `
    <g transform="translate(40 0) rotate(90)"><g transform="scale(2 4)"><rect id="deep" x="5" y="2" width="10" height="5"/></g></g>
    <rect id="units" x="0.5in" y="10%" width="12pt" height="1em" font-size="10"/>
    <clipPath id="half"><rect x="10" y="40" width="10" height="20"/></clipPath>
    <rect id="clipped" x="10" y="40" width="20" height="20" clip-path="url(#half)"/>`;
  await drawing.open(svg(content, 'width="200mm" height="200mm" viewBox="0 0 100 100"'));
  await page.evaluate(() => window.editor.view.zoomBy(5, { x: 0, y: 0 }));
  expect(await drawing.box('#deep')).toEqual([60, 50, 100, 100]);
  for (const _ of ['outer', 'inner']) await page.mouse.dblclick(110, 100);
  expect(await drawing.selected()).toEqual(['deep']);
  await drawing.drag([110, 100], [130, 110]);
  expect(await drawing.attributes('deep')).toMatchObject({ x: '6', y: '1' });
  await drawing.dragHandle('Top left corner', [20, -10]);
  expect(await drawing.box('#deep')).toEqual([80, 50, 120, 110]);

  await drawing.drag([280, 75], [330, 100]);
  expect(await drawing.box('#units')).toEqual([290, 75, 80, 50]);
  expect(await drawing.attributes('units')).toMatchObject({ x: '0.5in', y: '10%' });
  await drawing.dragHandle('Bottom right corner', [20, 25]);
  expect(await drawing.box('#units')).toEqual([290, 75, 100, 75]);

  await drawing.drag([70, 250], [270, 250]);
  expect((await drawing.attributes('clipped'))?.transform, 'the clip goes with it').toBe('translate(40 0)');
});

test('choosing another tool keeps the points that were placed', async ({ drawing }) => {
  await drawing.open('', { tools: true });
  for (const next of ['Select', 'Text']) {
    await drawing.button('Path').click();
    await drawing.click([100, 100]);
    await drawing.click([200, 100]);
    await drawing.button(next).click();
    expect(await drawing.content()).toContain('d="M 100 100 L 200 100"');
    await drawing.keys('Escape');
    await drawing.keys('Control+z');
    expect(await drawing.content()).toBe('');
  }
});
