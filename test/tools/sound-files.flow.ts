import { AssetStore } from '../../graph/files/asset-store.ts';
import { embedInText } from '../../graph/files/embed-in-text.ts';
import { errorOf, SOUND_FILES } from '../audio/files/sound-files.ts';
import { expect, test } from '../support/app.ts';
import { cable, fixture, node, patchOf } from '../support/patches.ts';
import { folderAt, startSite } from '../support/site.ts';
import { startFirefox } from './firefox.ts';
import { peakDifference, renderIn } from './render.ts';
import { startWebKit } from './webkit.ts';

/** Plays a file twice, so that a wrong length shows too. */
async function jobFor({ name, sampleRate, frames }) {
  const assets = new AssetStore();
  const { id } = await assets.add(new File([fixture(`sound-files/${name}`)], name));
  const sampler = node('sampler', 'sampler', { file: id, mode: 'loop', crossfade: 0 });
  const text = await embedInText(patchOf(sampler, node('out', 'output'), cable('sampler', 'out')), assets);
  return { text, sampleRate, seconds: (2 * frames) / sampleRate };
}

test('every sound file plays the same in Node, Chromium, Firefox and WebKit', async ({ page }) => {
  const { renderPatch } = await import(new URL('../../dist/lib/player.js', import.meta.url).href);
  const site = await startSite({ ...folderAt('lib/', 'dist/lib'), 'index.html': '<!doctype html>' });
  const [firefox, webkit] = await Promise.all([startFirefox(), startWebKit()]);
  try {
    const browsers = { Chromium: page, Firefox: await firefox.newPage(), WebKit: webkit };
    for (const browser of Object.values(browsers)) await browser.goto(site.url);
    for (const file of SOUND_FILES) {
      const { text, ...options } = await jobFor(file);
      const inNode = (await renderPatch(text, options)).getChannelData(0);
      expect
        .soft(errorOf(file, inNode.subarray(file.frames), 0), `${file.name} in Node`)
        .toBeLessThan(file.error + 1e-5);
      for (const [name, browser] of Object.entries(browsers)) {
        const { faults, samples } = await renderIn(browser, { text, ...options });
        expect.soft(faults, `${file.name} in ${name}`).toEqual([]);
        expect.soft(peakDifference(samples, inNode), `${file.name} in ${name}`).toBeLessThan(1e-4);
      }
    }
  } finally {
    await Promise.all([firefox.close(), webkit.close()]);
    site.close();
  }
});
