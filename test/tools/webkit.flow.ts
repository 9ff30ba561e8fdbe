import { expect, test } from '../support/app.ts';
import { folderAt, startSite } from '../support/site.ts';
import { Speakers, tapSpeakers } from '../support/speakers.ts';
import { peakDifference, peakOf, renderIn } from './render.ts';
import { startWebKit } from './webkit.ts';

/** The greatest difference allowed in any sample: 80 dB below full scale. */
const TOLERANCE = 1e-4;

const button = (name: string) => `//button[normalize-space()="${name}"]`;

/** The pane draws only the lines in view, so all of its text is read by copying it. */
function copySource() {
  const [field, clipboardData] = [document.querySelector('[aria-label="SVG source"]'), new DataTransfer()];
  field.dispatchEvent(new KeyboardEvent('keydown', { key: 'a', ctrlKey: true, bubbles: true }));
  field.dispatchEvent(new ClipboardEvent('copy', { clipboardData, bubbles: true }));
  return clipboardData.getData('text/plain');
}

test('WebKit opens an example, drags a cable, plays, and renders what Chromium does', async ({
  page,
  appUrl,
}) => {
  const site = await startSite({ ...folderAt('lib/', 'dist/lib'), 'index.html': '<!doctype html>' });
  const webkit = await startWebKit();
  try {
    await webkit.goto(appUrl);
    await webkit.evaluate(tapSpeakers);
    await webkit.click(button('Examples'));
    await webkit.click(button('First tone'));
    await expect.poll(() => webkit.evaluate(() => document.title)).toBe('first-tone.svg – Inkpatch');

    await webkit.drag(
      '[data-node-id="vibrato"] [data-port="out"]',
      '[data-node-id="out"] [data-port="level"]',
    );
    await webkit.click(button('Play'));
    await expect.poll(() => new Speakers(webkit).level()).toBeGreaterThan(0.02);
    await webkit.click(button('Stop'));

    await webkit.click(button('Source'));
    await webkit.click('[aria-label="SVG source"]');
    const source = () => webkit.evaluate(copySource);
    await expect.poll(source).toMatch(/data-from="vibrato"[^>]*data-to="out" data-to-port="level"/);

    const job = { text: await source(), seconds: 2 };
    await Promise.all([webkit.goto(site.url), page.goto(site.url)]);
    const [theirs, ours] = await Promise.all([renderIn(webkit, job), renderIn(page, job)]);
    expect([theirs.faults, theirs.samples.length]).toEqual([[], 96_000]);
    expect(peakOf(ours.samples)).toBeGreaterThan(0.05);
    expect(peakDifference(theirs.samples, ours.samples)).toBeLessThan(TOLERANCE);
  } finally {
    await webkit.close();
    site.close();
  }
});
