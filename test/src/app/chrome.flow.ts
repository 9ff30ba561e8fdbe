import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { serveApp } from '../../../src/cli/server/server.ts';
import { expect, test } from '../../support/app.ts';
import { seriousFaults } from '../../support/axe.ts';
import { tonePatch } from '../../support/patches.ts';
import { folderAt, startSite } from '../../support/site.ts';

test('the gallery shows every example as its own picture, and opens one', { tag: '@slow' }, async ({
  app,
  page,
}) => {
  await app.visit();
  await app.button('Examples').click();
  const cards = page.getByRole('dialog', { name: 'Examples' }).getByRole('listitem');
  await expect(cards).toHaveCount(readdirSync('public/patches').length);
  const picture = cards.first().locator('img');
  await expect(picture).not.toHaveJSProperty('naturalWidth', 0);
  const file = await picture.getAttribute('src');
  await cards.first().click();
  await expect(page).toHaveTitle(`${file?.replace('patches/', '')} – Inkpatch`);
  await expect(app.button('Examples')).toBeFocused();
});

test('the theme follows the system until it is chosen, and is then kept', async ({ app, page }) => {
  const [dark, light] = ['rgb(22, 23, 28)', 'rgb(244, 242, 237)'];
  await app.visit();
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(page.locator('body')).toHaveCSS('background-color', dark);
  await app.button('Dark theme').click();
  await expect(page.locator('body')).toHaveCSS('background-color', light);
  await app.visit();
  await expect(page.locator('body')).toHaveCSS('background-color', light);
});

test('at 800 px, and on a phone, the toolbar fits with nothing overlapping', async ({ app, page }) => {
  await app.visit();
  await app.open(tonePatch(220), 'a patch with a very long name indeed, version 12 (final).svg');
  for (const width of [1280, 1120, 860, 800, 720, 375]) {
    await page.setViewportSize({ width, height: 600 });
    const clashes = await page.locator('.ink-app-toolbar :is(button, h1)').evaluateAll((elements) => {
      const boxes = elements.map((element) => element.getBoundingClientRect());
      return elements
        .filter((_, index) => {
          const [box, previous] = [boxes[index], boxes[index - 1]];
          return (
            box.right > innerWidth ||
            box.width < 30 ||
            (previous && box.top < previous.bottom && box.left < previous.right)
          );
        })
        .map((element) => element.textContent);
    });
    expect(clashes, `at ${width} px`).toEqual([]);
  }
});

test('axe finds no serious fault in the toolbar, the menu, the notices or any dialog', {
  tag: '@slow',
}, async ({ app, page }) => {
  await app.visit();
  await app.pick('not a patch');
  await app.button('Source').click();
  await app.button('File').click();
  await expect(page.getByRole('menuitem').first()).toBeFocused();
  expect(await seriousFaults(page)).toEqual([]);
  await page.keyboard.press('Escape');
  await expect(app.button('File')).toBeFocused();

  await app.button('Dark theme').click();
  for (const name of ['Examples', 'Share', 'Export WAV…', 'Autosaved versions…', 'Open a link…']) {
    await (name.endsWith('…') ? app.choose(name) : app.button(name).click());
    await expect(page.getByRole('dialog')).toBeVisible();
    expect(await seriousFaults(page), name).toEqual([]);
    await page.keyboard.press('Escape');
    await expect(page.getByRole('dialog')).toBeHidden();
  }
});

test('the app says so when the sound drops out', { tag: '@slow' }, async ({ app, page }) => {
  await app.visit();
  await app.button('Play').click();
  await expect.poll(() => app.speakers.level()).toBeGreaterThan(0);
  await expect(async () => {
    await app.speakers.stall(200);
    await expect(page.getByText('The sound dropped out')).toBeVisible({ timeout: 2000 });
  }).toPass();
});

test('undoing or redoing to the saved state clears the unsaved mark', async ({ app }) => {
  await app.visit();
  await app.open(tonePatch(220));
  await app.nudge('osc');
  await expect(app.unsavedMark).toBeVisible();
  await app.button('Undo').click();
  await expect(app.unsavedMark).toBeHidden();

  await app.button('Redo').click();
  await app.save();
  await expect(app.unsavedMark).toBeHidden();
  await app.button('Undo').click();
  await expect(app.unsavedMark).toBeVisible();
  await app.button('Redo').click();
  await expect(app.unsavedMark).toBeHidden();
});

test('Ctrl+S saves what is still being typed', async ({ app, page }) => {
  await app.visit();
  await page.getByRole('textbox', { name: 'title' }).fill('Late words');
  const { bytes } = await app.download(() => page.keyboard.press('Control+s'));
  expect(bytes.toString()).toContain('<title>Late words</title>');
});

test('what is still being typed counts as a change when the page is left', async ({ app, page }) => {
  await app.visit();
  const title = page.getByRole('textbox', { name: 'title' });
  await title.click();
  await title.fill('Late words');
  const asking = page.waitForEvent('dialog');
  await page.evaluate(() => void setTimeout(() => location.reload()));
  await (await asking).dismiss();
  await expect(page).toHaveTitle(/^•/);
  await expect(title).toHaveValue('Late words');
});

test('on a phone, the inspector leaves its own button in reach', async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 780 });
  await app.visit();
  const inspector = page.getByRole('complementary', { name: 'Inspector' });
  await app.button('Inspector').click();
  await expect(inspector).toBeInViewport({ ratio: 0.99 });
  await app.button('Inspector').click();
  await expect(inspector).toHaveCount(0);
});

test('the first load is within 300 KB gzipped, and the app leaves no globals', async ({ app, page }) => {
  const globals = () =>
    page.evaluate(() =>
      Object.getOwnPropertyNames(window).filter((name) => !/^__(pw|playwright)/.test(name)),
    );
  const site = await startSite({ 'index.html': '<!doctype html>' });
  await page.goto(site.url);
  const before = await globals();
  site.close();

  const responses = [];
  page.on('response', (response) => response.url().startsWith('http') && responses.push(response));
  await app.visit();
  await app.button('Play').click();
  await expect.poll(() => app.speakers.level()).toBeGreaterThan(0);
  await page.waitForLoadState('networkidle');
  const bodies = await Promise.all(responses.map((response) => response.body()));
  const size = bodies.reduce((sum, body) => sum + gzipSync(body).length, 0);
  expect(size).toBeGreaterThan(100_000);
  expect(size).toBeLessThanOrEqual(300_000);
  expect((await globals()).filter((name) => !before.includes(name))).toEqual([]);
});

test.describe('on a static host', () => {
  test.use({ serviceWorkers: 'allow' });

  test('the app works from a sub-path, and after one visit with the host gone', { tag: '@slow' }, async ({
    app,
    page,
  }) => {
    const site = await startSite(folderAt('tools/ink patch/', 'dist/app'));
    await app.visit(`${site.url}tools/ink patch/`);
    await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe('activated');
    site.close();

    await app.visit(`${site.url}tools/ink patch/index.html?again`);
    await app.button('Examples').click();
    await page.getByRole('listitem').first().click();
    await expect(page).not.toHaveTitle(/untitled/);
    await app.button('Play').click();
    await expect.poll(() => app.speakers.level()).toBeGreaterThan(0.01);

    await app.button('Stop').click();
    await page.keyboard.type('marimba');
    await page.keyboard.press('Enter');
    await expect(app.node('marimba')).toBeAttached();
  });

  test("the offline copy does not ask for the command line's file or node types", { tag: '@slow' }, async ({
    app,
    page,
  }) => {
    const modules = new Map([
      ['nodes/mine.js', "export default [{ type: 'mine', family: 'math', help: 'Mine.' }];"],
    ]);
    const server = await serveApp({
      app: 'dist/app',
      port: 0,
      file: 'public/patches/first-tone.svg',
      modules,
    });
    await app.visit(server.url);
    await expect(page).toHaveTitle(/^first-tone/);
    await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe('activated');
    await server.close();

    await app.visit(server.url);
    await expect(page.locator('meta[name^=inkpatch]')).toHaveCount(0);
    await expect(page.getByRole('alert')).toHaveCount(0);
  });
});
