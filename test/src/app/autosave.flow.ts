import { type App, expect, test } from '../../support/app.ts';
import { fixture, samplePatch, tonePatch } from '../../support/patches.ts';

/** Opening the list writes what is pending, and shows that it is there. */
async function waitForAutosave(app: App, name: string) {
  await app.choose('Autosaved versions…');
  await expect(app.page.getByRole('region', { name, exact: true })).toContainText('unsaved changes');
  await app.button('Close').click();
}

test('unsaved work and its samples survive a reload', { tag: '@slow' }, async ({ app, page }) => {
  await app.visit();
  await app.open(await samplePatch(fixture('audio/tone.flac'), 'tone.flac'));
  await app.nudge('sampler');
  await waitForAutosave(app, 'patch.svg');
  // The source has the picture of the sample only once that is decoded.
  const waveform = app.node('sampler').locator('polygon.ink-on').first();
  await expect(waveform).toBeAttached();
  const before = await app.source();
  await page.reload();
  await expect(page).toHaveTitle('• patch.svg – Inkpatch');
  await expect(waveform).toBeAttached();
  expect(await app.source()).toBe(before);
  expect(await app.save()).toContain(fixture('audio/tone.flac').toString('base64'));
});

test('two tabs keep their own work, and a new tab takes up that of a killed one', { tag: '@slow' }, async ({
  app,
  visitAgain,
}) => {
  await app.visit();
  await app.open(tonePatch(220), 'one.svg');
  await app.nudge('osc');
  await waitForAutosave(app, 'one.svg');

  const second = await visitAgain();
  await expect(second.page).toHaveTitle('untitled.svg – Inkpatch');
  await second.open(tonePatch(330), 'two.svg');
  await second.nudge('osc');
  await app.page.reload();
  await expect(app.page).toHaveTitle('• one.svg – Inkpatch');

  // Seen from the other tab, so that nothing but the timer can have written it.
  await expect(async () => {
    await app.choose('Autosaved versions…');
    try {
      await expect(app.page.getByRole('region', { name: 'two.svg' })).toContainText('unsaved', {
        timeout: 1000,
      });
    } finally {
      await app.button('Close').click();
    }
  }).toPass();
  await second.page.close();
  const third = await visitAgain();
  await expect(third.page).toHaveTitle('• two.svg – Inkpatch');
  expect(await third.source()).toContain('data-param-frequency="330"');
});

test('opening something else keeps unsaved work, and offers the way back', { tag: '@slow' }, async ({
  app,
  page,
}) => {
  await app.visit();
  await app.open(tonePatch(220), 'one.svg');
  await app.nudge('osc');
  const edited = await app.source();
  await app.open(tonePatch(330), 'two.svg');
  await expect(page.getByText('Your unsaved changes to "one.svg" are kept')).toBeVisible();
  await app.button('Go back').click();
  await expect(page).toHaveTitle('• one.svg – Inkpatch');
  await expect.poll(() => app.source()).toBe(edited);
});

const TROUBLES = {
  full: () => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('No room', 'QuotaExceededError');
    };
  },
  blocked: () => {
    for (const name of ['indexedDB', 'localStorage', 'sessionStorage']) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException('Denied', 'SecurityError');
        },
      });
    }
  },
};

for (const [trouble, cause] of Object.entries(TROUBLES)) {
  test(`a ${trouble} store is reported, and then nothing is discarded without asking`, {
    tag: '@slow',
  }, async ({ app, page }) => {
    await page.addInitScript(cause);
    await app.visit();
    await app.open(tonePatch(220), 'one.svg');
    await app.nudge('osc');
    await expect(page.getByRole('alert')).toContainText(`the browser's storage is ${trouble}`);

    let question = '';
    page.once('dialog', (asked) => asked.dismiss().then(() => (question = asked.message())));
    await app.choose('New patch');
    await expect.poll(() => question).toContain('"one.svg" has unsaved changes');
    await expect(page).toHaveTitle('• one.svg – Inkpatch');
    page.once('dialog', (asked) => asked.accept());
    await app.choose('New patch');
    await expect(page).toHaveTitle('untitled.svg – Inkpatch');
  });
}
