import { type Drawing, expect, svg, test } from './fixtures.ts';

const ROW = `
  <rect id="a" x="100" y="100" width="40" height="40"/>
  <rect id="b" x="170" y="130" width="60" height="20"/>
  <rect id="c" x="400" y="160" width="20" height="80"/>
`;

const order = async (drawing: Drawing) =>
  [...(await drawing.text()).matchAll(/ id="([^"]+)"/g)].map(([, id]) => id).join(' ');

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

test('a group moves as one, and its members are not picked singly', async ({ drawing }) => {
  await drawing.open(ROW);
  await drawing.drag([50, 50], [300, 300]);
  await drawing.menu([120, 120], 'Group');
  await drawing.click([600, 600]);
  await drawing.drag([200, 140], [210, 170]);
  expect(await drawing.selected()).toEqual(['g']);
  expect([await drawing.box('#a'), await drawing.box('#c')]).toEqual([
    [110, 130, 40, 40],
    [400, 160, 20, 80],
  ]);
  await drawing.keys('Control+Shift+g');
  expect(await drawing.selected()).toEqual(['a', 'b']);
  expect(await drawing.box('#b')).toEqual([180, 160, 60, 20]);
});

test('ungrouping changes nothing in the picture, or else says why it will not', { tag: '@slow' }, async ({
  drawing,
  page,
}) => {
  const text = await drawing.open(`
    <style>.warm circle { fill: orange } g > text { font-weight: bold } svg > rect { stroke-dasharray: 4 }</style>
    <clipPath id="clip"><rect width="190" height="200"/></clipPath>
    <g class="warm" transform="translate(100 50) scale(1.5)" fill="teal" style="stroke: navy; font-size: 2em" opacity="0.5" clip-path="url(#clip)">
      <!-- kept -->
      <rect width="60" height="60" stroke-width="6"/>
      <circle cx="170" cy="30" r="30" opacity="0.5"/>
      <text y="150" font-size="150%">Up</text>
    </g>
    <filter id="blur"><feGaussianBlur stdDeviation="4"/></filter>
    <g filter="url(#blur)" transform="translate(450 50)"><rect width="60" height="60"/></g>
    <g opacity="0.5"><rect x="450" y="250" width="60" height="60"/><rect x="480" y="280" width="60" height="60"/></g>`);
  const picture = await drawing.picture();
  await drawing.menu([140, 90], 'Ungroup');
  expect(await drawing.selected()).toEqual(['rect', 'circle', 'text']);
  expect(await drawing.text()).toContain('<!-- kept -->');
  await drawing.menu([480, 80], 'Ungroup');
  expect(await drawing.selected()).toEqual(['rect']);
  expect(await drawing.pixelsChangedSince(picture)).toBe(0);
  await drawing.keys('Control+z', 'Control+z');
  expect(await drawing.text()).toBe(text);

  await drawing.menu([460, 260], 'Ungroup');
  await expect(page.getByText('because of its opacity, where members overlap')).toBeVisible();
  expect(await drawing.text()).toBe(text);
});

test('order, nudging, alignment and snapping', { tag: '@slow' }, async ({ drawing }) => {
  await drawing.open(ROW);
  await drawing.click([120, 120]);
  for (const [key, result] of [
    ['Control+]', 'b a c'],
    ['Control+Shift+]', 'b c a'],
    ['Control+[', 'b a c'],
    ['Control+Shift+[', 'a b c'],
  ] as const) {
    await drawing.keys(key);
    expect(await order(drawing)).toBe(result);
    expect(await drawing.drawn('rect').evaluateAll((all) => all.map(({ id }) => id).join(' '))).toBe(result);
  }
  await drawing.keys('ArrowRight', 'ArrowRight', 'Shift+ArrowUp');
  expect(await drawing.box('#a')).toEqual([102, 90, 40, 40]);
  await drawing.keys('Control+z', 'Control+a');

  await drawing.menu([120, 120], 'Align', 'Distribute horizontally');
  expect(await drawing.box('#b'), 'gaps of 100 on each side').toEqual([240, 130, 60, 20]);
  await drawing.menu([120, 120], 'Align', 'Align bottom');
  expect([await drawing.box('#a'), await drawing.box('#b')]).toEqual([
    [100, 200, 40, 40],
    [240, 220, 60, 20],
  ]);

  await drawing.keys('Escape');
  await drawing.menu([600, 400], 'Options', 'Snap to a grid of 20');
  await drawing.drag([113, 217], [146, 222]);
  expect(await drawing.box('#a')).toEqual([140, 200, 40, 40]);
  await drawing.menu([600, 400], 'Options', 'Snap to integers');
  await drawing.drag([160, 220], [170.4, 230.6]);
  expect(await drawing.attributes('a')).toMatchObject({ x: '150', y: '211' });
});

const DRESSED = `
  <style>.bold { stroke: black; stroke-width: 4; transform: translate(100px, 100px) }</style>
  <defs color="red">
    <linearGradient id="stops"><stop stop-color="currentColor"/><stop offset="1" stop-color="blue"/></linearGradient>
    <linearGradient id="paint" href="#stops" x2="0" y2="1"/>
    <marker id="dot" overflow="visible"><circle r="2"/></marker>
    <clipPath id="clip"><rect width="90" height="120"/></clipPath>
    <pattern id="unused"/>
  </defs>
  <path id="p"  class="bold" d="M10 10h100v80z" style="fill: url(#paint)" marker-start="url(#dot)" clip-path="url(#clip)"/>
  <rect id="top" x="700" width="10" height="10"/>`;

test('a copy goes to another tab through the system clipboard, with all that it refers to', {
  tag: '@slow',
}, async ({ drawing, page }) => {
  await drawing.open(DRESSED);
  const picture = await drawing.picture();
  await drawing.click([170, 130]);
  await drawing.keys('Control+x');
  expect(await drawing.attributes('p')).toBeUndefined();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  expect(copied).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg" viewBox="102 102 116 96"/);
  expect(copied).not.toContain('unused');

  await page.reload();
  await drawing.open('<linearGradient id="paint"/><linearGradient id="stops"/><clipPath id="clip"/>');
  await drawing.click([600, 600]);
  // With the pointer off the canvas, a paste keeps its place.
  await page.mouse.move(1200, 600);
  await drawing.keys('Control+v');
  await expect.poll(() => drawing.selected()).toEqual(['p']);
  expect(await drawing.pixelsChangedSince(picture)).toBe(0);
});

test('a paste lands just above the selection, with fresh ids', { tag: '@slow' }, async ({
  drawing,
  page,
}) => {
  await drawing.open(ROW);
  await drawing.menu([120, 120], 'Copy');
  await drawing.click([200, 140]);
  await drawing.keys('Control+v');
  await expect.poll(() => order(drawing)).toBe('a b a-2 c');
  expect(await drawing.box('#a-2')).toEqual([180, 120, 40, 40]);
  await drawing.keys('Control+d');
  expect(await order(drawing)).toBe('a b a-2 a-3 c');
  await drawing.keys('Escape');
  await drawing.menu([500, 400], 'Paste');
  await expect.poll(() => order(drawing)).toBe('a b a-2 a-3 c a-4');
  expect(await drawing.box('#a-4')).toEqual([480, 380, 40, 40]);

  const paste = async (text: string) => {
    await page.evaluate((value) => navigator.clipboard.writeText(value), text);
    await drawing.keys('Control+v');
  };
  await paste(
    `<!DOCTYPE svg [<!ENTITY w "30">]>${svg('<style>rect { fill: red }</style><rect id="new" width="&w;" height="9"/>', 'stroke="blue"')}`,
  );
  await expect(drawing.drawn('#new')).toHaveCSS('fill', 'rgb(255, 0, 0)');
  await expect(drawing.drawn('#a')).toHaveCSS('fill', 'rgb(0, 0, 0)');
  expect(await drawing.text()).toContain('<rect id="new" width="30" height="9" stroke="blue"');

  const text = await drawing.text();
  await paste('a shopping list');
  await expect(page.getByText('The clipboard holds no SVG.')).toBeVisible();
  await paste('<rect><circle></rect>');
  await expect(page.getByText(/^Line 1, column \d+: Missing end tag/)).toBeVisible();
  expect(await drawing.text()).toBe(text);
});
