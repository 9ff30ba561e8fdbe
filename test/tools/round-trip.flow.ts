import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { wavHeader } from '../../audio/files/encode/wav.ts';
import { expect, test } from '../support/app.ts';
import { samplePatch } from '../support/patches.ts';
import { folderAt, startSite } from '../support/site.ts';
import { peakDifference, peakOf, renderIn } from './render.ts';
import { inkscape, svgo } from './svg-tools.ts';

const TOOLS = {
  Inkscape: inkscape('select-all:no-layers;transform-translate:40,25;selection-group;transform-rotate:5'),
  SVGO: svgo,
};

// Past the 10 MB that libxml2 takes in one run.
const noise = Buffer.concat([
  wavHeader({ sampleRate: 48_000, channelCount: 1, bits: 16 }, 6e6),
  randomBytes(12e6),
]);

const PATCHES = {
  'a patch with a large sample': () => samplePatch(noise, 'noise.wav'),
  'a patch of every node type': async () => readFileSync('test/fixtures/format-1/every-node.svg', 'utf8'),
};

for (const [tool, pass] of Object.entries(TOOLS)) {
  for (const [patch, read] of Object.entries(PATCHES)) {
    test(`${patch} sounds the same after ${tool}, and after the app has saved it again`, async ({
      app,
      page,
    }) => {
      await app.visit();
      await app.open(await read());
      const saved = await app.save();
      const passed = await pass(saved);
      expect(passed === saved).toBe(false);
      await app.open(passed, 'passed.svg');
      const again = await app.save();

      const site = await startSite({ ...folderAt('lib/', 'dist/lib'), 'index.html': '<!doctype html>' });
      await page.goto(site.url);
      const original = await renderIn(page, { text: saved, seconds: 11 });
      expect(peakOf(original.samples)).toBeGreaterThan(0.1);
      for (const text of [passed, again]) {
        const { faults, samples } = await renderIn(page, { text, seconds: 11 });
        expect(faults).toEqual(original.faults);
        expect(peakDifference(samples, original.samples)).toBeLessThan(1e-5);
      }
      site.close();
    });
  }
}
