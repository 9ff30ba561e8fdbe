import { pressWhileComposing } from '../../support/ime.ts';
import { replaceText, textOf } from '../../support/text-view.ts';
import { expect, svg, test } from './fixtures.ts';

const THREE = `
  <rect id="a" x="100" y="100" width="80" height="60"/>
  <circle id="b" cx="300" cy="130" r="40"/>
  <line id="c" x1="400" y1="100" x2="600" y2="300" stroke="black" stroke-width="0.5"/>
`;

test('clicks and boxes select, in window and crossing modes', async ({ drawing }) => {
  await drawing.open(THREE);
  await drawing.click([140, 130]);
  await drawing.click([300, 130], 'Shift');
  await drawing.click([502, 199], 'Control');
  expect(await drawing.selected()).toEqual(['a', 'b', 'c']);
  await drawing.click([140, 130], 'Shift');
  expect(await drawing.selected()).toEqual(['b', 'c']);
  await drawing.click([50, 50]);
  expect(await drawing.selected()).toEqual([]);

  await drawing.press([50, 50], [300, 200]);
  await expect(drawing.canvas).toHaveAttribute('data-mode', 'box-select');
  await drawing.page.mouse.up();
  expect(await drawing.selected()).toEqual(['a']);

  await drawing.menu([700, 500], 'Options', 'A box selects what it crosses');
  await drawing.drag([50, 50], [300, 200]);
  expect(await drawing.selected()).toEqual(['a', 'b']);
  await drawing.drag([650, 50], [560, 150]);
  expect(await drawing.selected(), 'the box is in the bounds of the line, and off the line').toEqual([]);
  await drawing.drag([650, 50], [480, 190]);
  expect(await drawing.selected()).toEqual(['c']);
});

test('a drag is one undo step, which Escape or a lost pointer rewinds', async ({ drawing, page }) => {
  const text = await drawing.open(THREE);
  await drawing.drag([140, 130], [170, 230]);
  const moved = text.replace('x="100" y="100"', 'x="130" y="200"');
  expect(await drawing.text()).toBe(moved);
  await drawing.keys('Control+z');
  expect(await drawing.text()).toBe(text);
  await drawing.keys('Control+Shift+z');
  expect(await drawing.box('#a')).toEqual([130, 200, 80, 60]);

  await drawing.press([300, 130], [350, 400]);
  await expect(drawing.canvas).toHaveAttribute('data-mode', 'move');
  await drawing.keys('Escape');
  await page.mouse.move(360, 410);
  await page.mouse.up();
  expect(await drawing.text()).toBe(moved);

  await drawing.press([300, 130], [350, 400]);
  await drawing.canvas.evaluate((canvas) => canvas.releasePointerCapture(1));
  await page.mouse.move(360, 410);
  await expect(drawing.canvas).toHaveAttribute('data-mode', 'none');
  await page.mouse.up();
  expect(await drawing.text()).toBe(moved);

  await drawing.keys('Control+a', 'Delete');
  expect((await drawing.content()).trim()).toBe('');
  await drawing.keys('Control+z');
  expect(await drawing.text()).toBe(moved);
});

test('the view pans, zooms about the pointer and fits', async ({ drawing, page }) => {
  await drawing.open(THREE);
  await page.mouse.move(700, 500);
  await page.mouse.down({ button: 'middle' });
  await page.mouse.move(720, 540);
  await expect(drawing.canvas).toHaveAttribute('data-mode', 'pan');
  await page.mouse.up({ button: 'middle' });
  expect(await page.evaluate(() => window.editor.notice.value), 'it is no paste').toBeUndefined();
  expect(await drawing.box('#a')).toEqual([120, 140, 80, 60]);
  await drawing.drag([150, 150], [130, 110], 'Space');
  expect(await drawing.box('#a')).toEqual([100, 100, 80, 60]);

  await page.mouse.move(100, 100);
  await page.mouse.wheel(0, -400);
  await expect.poll(() => drawing.box('#a')).toEqual([100, 100, 160, 120]);
  await page.mouse.wheel(30, 20);
  await expect.poll(() => drawing.box('#a')).toEqual([70, 80, 160, 120]);

  await drawing.button('Fit to view').click();
  expect(await drawing.camera()).toEqual({ x: 350 - 500, y: 195 - 400, zoom: 1 });
  await drawing.click([290, 335]);
  await drawing.keys('Shift+2');
  expect(await drawing.box('#a')).toEqual([340, 280, 320, 240]);
});

test('two fingers moving straight down pan however fast they get, and a wheel zooms', async ({ drawing }) => {
  await drawing.open(THREE);
  const scroll = (...steps) =>
    drawing.canvas.evaluate((canvas, events) => {
      for (const init of events) canvas.dispatchEvent(new WheelEvent('wheel', init));
    }, steps);
  // Wheels as Windows, Firefox and macOS report them, and then a pinch.
  for (const step of [
    { deltaY: -100 },
    { deltaY: -3, deltaMode: 1 },
    { deltaY: -4.000244140625 },
    { deltaY: -2, ctrlKey: true },
  ]) {
    const { zoom } = await drawing.camera();
    await scroll(step);
    expect((await drawing.camera()).zoom, JSON.stringify(step)).toBeGreaterThan(zoom);
  }
  const { x, y, zoom } = await drawing.camera();
  await scroll({ deltaY: 2 }, { deltaY: 18 }, { deltaY: 120 });
  expect(await drawing.camera()).toEqual({ x, y: expect.closeTo(y + 140 / zoom), zoom });
});

test('a paste lands at the pointer, and a second one there clear of the first', async ({ drawing, page }) => {
  await drawing.open(THREE);
  await drawing.click([140, 130]);
  await drawing.keys('Control+c');
  await page.mouse.move(500, 500);
  await drawing.keys('Control+v');
  await expect.poll(() => drawing.box('#a-2')).toEqual([460, 470, 80, 60]);
  await drawing.keys('Control+v');
  await expect.poll(() => drawing.box('#a-3')).toEqual([480, 490, 80, 60]);
});

test('Enter and Escape do not end a text edit while an input method composes', async ({ drawing, page }) => {
  await drawing.open('<text x="100" y="100" font-size="40">Text</text>');
  await drawing.click([120, 90]);
  await drawing.keys('F2');
  await expect(drawing.field('Text')).toBeFocused();
  for (const key of ['Escape', 'Enter']) await pressWhileComposing(page, key, 'お');
  await expect(drawing.field('Text')).toBeFocused();
  expect(await drawing.text()).toContain('>おお<');
});

test('the menu works by keyboard alone', async ({ drawing, page }) => {
  await drawing.open(THREE);
  await drawing.canvas.focus();
  await drawing.keys('Alt+ArrowDown', 'ContextMenu');
  await expect(page.getByRole('menu')).toBeFocused();
  await drawing.keys('o', 'ArrowRight');
  await expect(drawing.item('Bring to front')).toBeFocused();
  await drawing.keys('ArrowLeft');
  await expect(drawing.item('Order')).toBeFocused();
  await drawing.keys('Enter');
  await expect(drawing.item('Bring to front')).toBeFocused();
  await drawing.keys('ArrowDown', 'Enter');
  await expect(page.getByRole('menu')).toHaveCount(0);
  await expect(drawing.canvas).toBeFocused();
  expect((await drawing.text()).match(/id="."/g)).toEqual(['id="b"', 'id="a"', 'id="c"']);
});

test('the source is live both ways, and malformed text leaves the last good document', {
  tag: '@slow',
}, async ({ drawing, page }) => {
  await drawing.open('<rect id="a" x="100" y="100" width="80" height="60"/>');
  await drawing.showBeside('SourcePane');
  const source = drawing.field('SVG source');
  await drawing.drag([140, 130], [150, 130]);
  await expect(source).toContainText(/x="110"/);

  const good = svg('\n<rect id="a" x="200" y="100"   width="80" height="60"/>');
  await replaceText(source, good);
  await expect.poll(() => drawing.box('#a')).toEqual([200, 100, 80, 60]);
  expect(await drawing.selected()).toEqual(['a']);
  await drawing.keys('Backspace');
  await expect(page.getByRole('alert')).toHaveText(/^Line 2, column \d+: Unclosed end tag/);
  expect(await drawing.text()).toBe(good);

  await page.evaluate(() => window.editor.run('nudge-left'));
  await page.keyboard.type('>');
  await expect(page.getByRole('alert')).toHaveCount(0);
  expect(await textOf(source)).toBe(good);

  await replaceText(source, '<rect id="mine"');
  await expect(page.getByRole('alert')).toBeVisible();
  await drawing.drag([240, 130], [250, 130]);
  await expect(source).toContainText(/x="210"/);
  await page.getByRole('button', { name: 'Bring it back' }).click();
  await expect(source).toHaveText('<rect id="mine"');
});

test('a drag at the edge pans the view and stays under the pointer', async ({ drawing, page }) => {
  await drawing.open(THREE);
  await drawing.press([140, 130], [140, 799]);
  await expect.poll(async () => (await drawing.camera()).y).toBeGreaterThan(20);
  await page.mouse.move(140, 400);
  await page.mouse.up();
  expect((await drawing.box('#a'))[1]).toBeCloseTo(370, 0);
});

test('the page is fitted to the drawing, which keeps its size on paper', async ({ drawing }) => {
  await drawing.open(
    svg(
      '<rect x="100" y="100" width="100" height="50"/>',
      'width="20cm" height="10cm" viewBox="0 0 400 200"',
    ),
  );
  await drawing.menu([600, 400], 'View', 'Fit page to drawing');
  expect(await drawing.text()).toContain('width="5.3cm" height="2.8cm" viewBox="97 97 106 56"');
});
