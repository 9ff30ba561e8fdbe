import { expect, test } from '../../support/app.ts';
import { Drawing } from './fixtures.ts';

test('the network example works as its tutorial says', { tag: '@slow' }, async ({ page }) => {
  await page.goto('examples/network/index.html');
  await page.getByLabel('Open').setInputFiles('test/fixtures/patches/network.fragment.svg');
  const drawing = new Drawing(page);
  const at = (selector: string) => drawing.middleOf(drawing.drawn(selector));
  const ends = (selector: string) =>
    drawing
      .drawn(selector)
      .evaluate((line) => ['x1', 'y1', 'x2', 'y2'].map((name) => Number(line.getAttribute(name))));
  const [x, y] = await at('#north');

  await drawing.drag(await at('#south'), [x + 300, y]);
  expect(await ends('line')).toEqual([200, 80, 400, 80]);
  await drawing.drag([x + 300, y], [x + 90, y]);
  await expect(drawing.drawn('line')).toHaveCSS('visibility', 'hidden');
  await drawing.keys('Control+z');
  await expect(drawing.drawn('line')).toHaveCSS('visibility', 'visible');

  await drawing.menu([x + 300, y], 'New connector');
  await drawing.click([x, y]);
  await expect(page.getByText('These nodes are connected already.')).toBeVisible();
  await expect(drawing.drawn('line')).toHaveCount(1);

  await drawing.menu([x, y + 200], 'Add', 'Node');
  await expect(drawing.drawn('#node')).toHaveAttribute('r', '50');
  await expect(drawing.drawn('#node')).toHaveAttribute('fill', '#5ae8ff');
  await drawing.menu([x, y + 200], 'New connector');
  await page.mouse.move(x - 120, y + 200);
  expect(await ends('line:not([data-to])')).toEqual([100, 280, 30, 280]);
  await drawing.click([x, y]);
  expect(await ends('[data-from=node][data-to=north]')).toEqual([150, 230, 150, 130]);

  await drawing.press([x - 80, y - 80], [x + 80, y + 280]);
  await expect(page.locator('.ink-band')).toHaveCSS('stroke', 'rgb(255, 165, 0)');
  await page.mouse.up();
  await drawing.keys('Control+d');
  expect(await ends('[data-from=node-2][data-to=north-2]')).toEqual([170, 250, 170, 150]);
  await drawing.keys('Control+z');

  await drawing.click([x, y]);
  await drawing.button('Properties').click();
  await drawing.field('Stroke colour').fill('#10e000');
  await expect(drawing.drawn('#north')).toHaveAttribute('fill', '#42ff32');
  await drawing.menu([x, y], 'Delete');
  await expect(drawing.field('SVG source')).not.toHaveValue(/<line|north/);
});
