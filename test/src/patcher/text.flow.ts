import { expect, test } from '../../support/app.ts';
import { cable, node, patchOf, tonePatch } from '../../support/patches.ts';
import { replaceText, textOf } from '../../support/text-view.ts';

test('a program is typed while it plays, and its last good version plays through a mistake', {
  tag: '@slow',
}, async ({ app, page }) => {
  await app.visit();
  await app.open(
    patchOf(
      node('mine', 'code', { source: 'out tone = sine(phasor(200)) / 2' }),
      node('out', 'output'),
      cable('mine', 'out'),
    ),
  );
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(200, 0);
  await app.node('mine').getByText('out tone').dblclick();
  const program = page.getByRole('textbox', { name: 'Code' });
  await replaceText(program, 'param speed = 300 Hz\nout tone = sine(phasor(speed)) / 2');
  await expect(app.node('mine').getByRole('slider', { name: 'speed' })).toBeVisible();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(300, 0);

  await page.keyboard.type(' + spe');
  await expect(program.locator('.cm-lintRange-error')).toHaveText('spe');
  await expect(page.locator('.ink-entry').getByRole('status')).toHaveText(/^Line 2: "spe" is not known/);
  expect(await app.speakers.pitch()).toBeCloseTo(300, 0);
  await expect(page.getByRole('option', { name: 'speed' })).toBeVisible();
  await page.keyboard.press('Tab');
  await page.keyboard.type(' * 0');
  await expect(program.locator('.cm-lintRange-error')).toHaveCount(0);
  await page.keyboard.press('Escape');
  await page.keyboard.press('Escape');
  expect(await app.save()).toContain('/ 2 + speed * 0"');
});

test('the source follows the selection, marks faults, completes and searches', { tag: '@slow' }, async ({
  app,
  page,
}) => {
  await app.visit();
  await app.open(tonePatch(200, node('odd', 'vco', { colour: 1 })));
  await app.button('Source').click();
  const source = page.getByRole('textbox', { name: 'SVG source' });
  await app.node('odd').getByText('VCO', { exact: true }).click();
  await expect(source.locator('.cm-lintRange-error').first()).toBeVisible();
  await source.focus();
  await expect.poll(() => page.evaluate(() => String(getSelection()))).toMatch(/^<g id="odd"[^<]*>$/);

  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.type(' data-param-wave="tri');
  await page.getByRole('listbox', { name: 'Completions' }).getByText('triangle').click();
  await page.keyboard.type('"');
  await expect(app.node('odd').getByText('triangle')).toBeVisible();
  expect(await textOf(source)).toContain('data-param-wave="triangle">');

  await page.keyboard.press('Control+Home');
  await page.keyboard.press('Control+f');
  await page.keyboard.type('oscillator\n');
  await expect(source.locator('.cm-searchMatch-selected')).toHaveText('oscillator');
});
