// What the first release left in links and in browsers. Both hold a sampler that loops a tone of 440 Hz.
import { readFileSync } from 'node:fs';
import { type App, expect, test } from '../support/app.ts';
import { RELEASE } from '../support/release.ts';

async function expectTheHum(app: App) {
  await expect(app.page.getByRole('textbox', { name: 'title' })).toHaveValue('Not yet saved');
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(440, 0);
}

test('a share link of the first release opens with its sample', { tag: '@slow' }, async ({ app }) => {
  await app.visit(`./${readFileSync(`${RELEASE}/share-link.txt`, 'utf8').trim()}`);
  await expectTheHum(app);
});

test('unsaved work that the first release autosaved comes back with its sample', { tag: '@slow' }, async ({
  app,
  page,
}) => {
  // A file of the app's origin that is not the app.
  await page.goto('./app.webmanifest');
  await page.evaluate(
    ({ version, stores }) => {
      const blobOf = (url) =>
        new Blob([Uint8Array.from(atob(url.split(',')[1]), (byte) => byte.charCodeAt(0))]);
      const opening = indexedDB.open('inkpatch', version);
      opening.onupgradeneeded = () => {
        for (const [name, { keyPath, records }] of Object.entries(stores)) {
          const store = opening.result.createObjectStore(name, { keyPath });
          for (const [key, value] of records)
            store.put(value.blob ? blobOf(value.blob) : value, keyPath ? undefined : key);
        }
      };
      return new Promise((resolve) =>
        opening.addEventListener('success', () => resolve(opening.result.close())),
      );
    },
    JSON.parse(readFileSync(`${RELEASE}/autosave.json`, 'utf8')),
  );
  await app.visit();
  await expect(page).toHaveTitle('• hum.svg – Inkpatch');
  await expectTheHum(app);
});
