import { gunzipSync, gzipSync } from 'node:zlib';
import type { Page } from 'playwright/test';
import { expect, test } from '../../support/app.ts';
import { fixture, node, patchOf, tonePatch } from '../../support/patches.ts';

test('a first visit is silent, and one click from sound', { tag: '@slow' }, async ({ app }) => {
  await app.visit();
  expect(await app.speakers.level()).toBe(0);
  await app.button('Play').click();
  await expect.poll(() => app.speakers.level()).toBeGreaterThan(0.02);
  await expect(app.page.getByText(/^Load \d+%$/)).toBeVisible();
  await app.button('Stop').click();
  await expect.poll(() => app.speakers.level()).toBe(0);
});

test('Save downloads the patch under its name, and frees the URL', { tag: '@slow' }, async ({
  app,
  page,
}) => {
  await app.visit();
  await app.open(gzipSync(tonePatch(220)), 'Tön <b>1.svgz');
  await app.nudge('osc');
  await expect(app.unsavedMark).toBeVisible();
  const { name, bytes } = await app.download(() => page.keyboard.press('Control+s'));
  expect(name).toMatch(/^Tön .b.1\.svgz$/);
  expect(gunzipSync(bytes).toString()).toContain('data-param-frequency="220"');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Tön <b>1.svgz');
  await expect(app.unsavedMark).toBeHidden();
  await expect.poll(() => app.objectUrls()).toEqual([]);
});

test('files in every form give the same patch', { tag: '@slow' }, async ({ app }) => {
  const plain = tonePatch(220).replace('id="osc"', 'id="osc" data-label="Café €"');
  const windows1252 = (text: string) => Buffer.from(text.replace('€', '\x80'), 'latin1');
  const forms = {
    bom: `\uFEFF${plain}`,
    utf16: Buffer.from(`\uFEFF<?xml version="1.0" encoding="UTF-16"?>${plain}`, 'utf16le'),
    declared: windows1252(`<?xml version="1.0" encoding="windows-1252"?>${plain}`),
    undeclared: windows1252(plain),
    crlf: `\r\n<?xml version="1.0"?>\r\n${plain.replaceAll('\n', '\r\n')}`,
    entities: `<!DOCTYPE svg [<!ENTITY ns_svg "http://www.w3.org/2000/svg">]>${plain.replace(/http[^"]+/, '&ns_svg;')}`,
    prefix: plain.replace(/<(\/?)/g, '<$1svg:').replace('xmlns', 'xmlns:svg'),
  };
  await app.visit();
  for (const [form, content] of Object.entries(forms)) {
    await app.open(content, `${form}.svg`);
    await expect(app.node('osc')).toContainText('Café €');
    await app.open(await app.save(), `${form} again.svg`);
    await expect(app.node('osc')).toContainText('Café €');
  }
});

test('a refusal names its cause, and the open patch plays on', { tag: '@slow' }, async ({ app, page }) => {
  const many = Array.from({ length: 20_001 }, (_, index) => node(`n${index}`, 'gain')).join('');
  const refusals = {
    'Line 2, column 4': '<svg>\n<g></svg>',
    'format 2': '<svg data-inkpatch="2"/>',
    '256 MB': gzipSync(Buffer.alloc(2 ** 28 + 1, ' '), { level: 1 }),
    '200,000 elements': patchOf('<g/>'.repeat(200_001)),
    '256 levels': patchOf('<g>'.repeat(300), '</g>'.repeat(300)),
    '1 MB of expanded entities': `<!DOCTYPE svg [<!ENTITY a "${'a'.repeat(2000)}">]><svg>${'&a;'.repeat(1000)}</svg>`,
    '128 voices': patchOf(node('v', 'voices', { count: 129 })),
    '20,000 nodes': patchOf(many),
  };
  await app.visit();
  await app.open(tonePatch(220));
  await app.button('Play').click();
  for (const [cause, content] of Object.entries(refusals)) {
    await app.pick(content, 'bad.svg');
    await expect(page.getByRole('alert').filter({ hasText: cause })).toContainText(
      '"bad.svg" was not opened',
    );
  }
  await expect(page).toHaveTitle('patch.svg – Inkpatch');
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(220, 0);
});

test('a plain SVG opens as a drawing and saves unchanged, and a stripped patch says what happened', {
  tag: '@slow',
}, async ({ app, page }) => {
  await app.visit();
  const stripped = (await app.save()).replace(/ data-[\w-]+="[^"]*"/g, '');
  await app.open(stripped, 'stripped.svg');
  await expect(page.getByText('another program removed its data-* attributes')).toBeVisible();
  await expect(app.button('Play')).toBeHidden();
  expect(await app.save()).toBe(stripped);

  await app.choose('New drawing');
  await app.button('Rectangle').click();
  await page.mouse.move(500, 300);
  await page.mouse.down();
  await page.mouse.move(600, 400, { steps: 3 });
  await page.mouse.up();
  expect(await app.save()).toMatch(/^<svg(?!.*inkpatch).*<rect /s);
});

test('a share link opens the same patch in another browser, silently', { tag: '@slow' }, async ({
  app,
  page,
  visitAgain,
}) => {
  await app.visit();
  await app.open(tonePatch(330));
  await app.button('Share').click();
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
  const friend = await visitAgain(link);
  await expect(friend.page).toHaveTitle('shared.svg – Inkpatch');
  expect(friend.page.url()).not.toContain('#');
  expect(await friend.speakers.level()).toBe(0);
  await friend.button('Play').click();
  await expect.poll(() => friend.speakers.pitch()).toBeCloseTo(330, 0);
});

test('a playground link plays, whether it is opened or pasted', { tag: '@slow' }, async ({ app, page }) => {
  const code = encodeURIComponent(gzipSync(fixture('patches/playground.fragment.svg')).toString('base64'));
  const link = `https://example.org/Playground?code=${code}`;
  await app.visit();
  await app.choose('Open a link…');
  await page.getByRole('textbox', { name: 'Link' }).fill(link);
  await page.keyboard.press('Enter');
  await expect(app.node('11aa22bb')).toBeVisible();
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(220, -1);

  await app.choose('New patch');
  await expect(page.locator('[data-node-id]')).toHaveCount(0);
  await app.paste(link);
  await expect(page.locator('[data-node-id]')).toHaveCount(6);
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(220, -1);
});

test.describe('with the File System Access API', () => {
  // The pickers give real handles, to files in the origin's private folder. `next` names what the user picks.
  test.beforeEach(({ page }) =>
    page.addInitScript(() => {
      const pick = async () => {
        if (!sessionStorage.next) throw new DOMException('Cancelled', 'AbortError');
        return (await navigator.storage.getDirectory()).getFileHandle(sessionStorage.next, { create: true });
      };
      Object.assign(window, { showSaveFilePicker: pick, showOpenFilePicker: async () => [await pick()] });
    }),
  );
  const willPick = (page: Page, name: string) =>
    page.evaluate((next) => sessionStorage.setItem('next', next), name);
  const onDisk = (page: Page, name: string) =>
    page.evaluate(async (wanted) => {
      const handle = await (await navigator.storage.getDirectory()).getFileHandle(wanted);
      return (await handle.getFile()).text();
    }, name);
  const putOnDisk = (page: Page, name: string, text: string) =>
    page.evaluate(
      async (file) => {
        const handle = await (await navigator.storage.getDirectory()).getFileHandle(file.name, {
          create: true,
        });
        await new Blob([file.text]).stream().pipeTo(await handle.createWritable());
      },
      { name, text },
    );

  test('Ctrl+S writes back to the opened file, and Save as to another', { tag: '@slow' }, async ({
    app,
    page,
  }) => {
    await app.visit();
    const first = tonePatch(220);
    await putOnDisk(page, 'one.svg', first);
    await willPick(page, 'one.svg');
    await app.button('Open').click();
    await expect(page).toHaveTitle('one.svg – Inkpatch');
    await willPick(page, 'two.svg');
    await app.nudge('osc');
    await page.keyboard.press('Control+s');
    await expect(app.unsavedMark).toBeHidden();
    const second = await onDisk(page, 'one.svg');
    expect(second).not.toBe(first);

    await app.nudge('osc');
    await app.choose('Save as…');
    await expect(page).toHaveTitle('two.svg – Inkpatch');
    expect(await onDisk(page, 'one.svg')).toBe(second);
    await expect(page.getByText('Saved "two.svg"')).toBeVisible();
    await app.choose('one.svg');
    await expect(page).toHaveTitle('one.svg – Inkpatch');
  });

  test('a cancelled or failed save says so, and leaves the file and the mark', { tag: '@slow' }, async ({
    app,
    page,
  }) => {
    await app.visit();
    await app.nudge('bass');
    await app.button('Save').click();
    await expect(page.getByText('Saving was cancelled')).toBeVisible();
    await expect(app.unsavedMark).toBeVisible();

    await willPick(page, 'one.svg');
    await app.button('Save').click();
    await expect(app.unsavedMark).toBeHidden();
    const saved = await onDisk(page, 'one.svg');
    await app.nudge('bass');
    await page.evaluate(() => {
      FileSystemWritableFileStream.prototype.write = () => Promise.reject(new Error('The disk is full.'));
    });
    await app.button('Save').click();
    await expect(page.getByRole('alert')).toContainText('"one.svg" was not saved. The disk is full.');
    await expect(app.unsavedMark).toBeVisible();
    expect(await onDisk(page, 'one.svg')).toBe(saved);

    await putOnDisk(page, 'one.svg', 'saved by another program');
    page.once('dialog', (question) => question.dismiss());
    await app.button('Save').click();
    await expect(page.getByText('Saving was cancelled')).toBeVisible();
    expect(await onDisk(page, 'one.svg')).toBe('saved by another program');
  });
});
