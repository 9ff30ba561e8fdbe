import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'puppeteer-core';
import { expect, test } from '../support/app.ts';
import { folderAt, startSite } from '../support/site.ts';
import { startFirefox } from './firefox.ts';
import { peakDifference, peakOf, renderIn } from './render.ts';

/** The greatest difference allowed in any sample: 80 dB below full scale. */
const TOLERANCE = 1e-4;

const press = (page: Page, name: string) =>
  page.locator(`::-p-xpath(//button[normalize-space()="${name}"])`).click();

async function portAt(page: Page, selector: string) {
  const box = await (await page.waitForSelector(selector))?.boundingBox();
  if (!box) throw new Error(`${selector} is not shown.`);
  return [box.x + box.width / 2, box.y + box.height / 2] as const;
}

test('Firefox opens an example, drags a cable, saves, and renders what Chromium does', async ({
  page,
  appUrl,
}, testInfo) => {
  const downloads = testInfo.outputPath('downloads');
  mkdirSync(downloads);
  const site = await startSite({ ...folderAt('lib/', 'dist/lib'), 'index.html': '<!doctype html>' });
  const browser = await startFirefox(downloads);
  try {
    const firefox = await browser.newPage();
    const errors: unknown[] = [];
    firefox.on('pageerror', (error) => errors.push(error));
    await firefox.goto(appUrl);
    await press(firefox, 'Examples');
    await press(firefox, 'First tone');
    await expect.poll(() => firefox.title()).toBe('first-tone.svg – Inkpatch');

    await firefox.mouse.move(...(await portAt(firefox, '[data-node-id="vibrato"] [data-port="out"]')));
    await firefox.mouse.down();
    await firefox.mouse.move(...(await portAt(firefox, '[data-node-id="out"] [data-port="level"]')), {
      steps: 5,
    });
    await firefox.mouse.up();
    await press(firefox, 'Save');
    const saved = () =>
      readdirSync(downloads).map((name) => readFileSync(join(downloads, name), 'utf8'))[0] ?? '';
    await expect.poll(saved).toMatch(/data-from="vibrato"[^>]*data-to="out" data-to-port="level".*<\/svg>/s);

    await Promise.all([firefox.goto(site.url), page.goto(site.url)]);
    const job = { text: saved(), seconds: 2 };
    const [theirs, ours] = await Promise.all([renderIn(firefox, job), renderIn(page, job)]);
    expect([errors, theirs.faults, theirs.samples.length]).toEqual([[], [], 96_000]);
    expect(peakOf(ours.samples)).toBeGreaterThan(0.05);
    expect(peakDifference(theirs.samples, ours.samples)).toBeLessThan(TOLERANCE);
  } finally {
    await browser.close();
    site.close();
  }
});
