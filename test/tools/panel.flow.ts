import { readFileSync } from 'node:fs';
import { visitPage } from '../src/player/host-page.ts';
import { expect, test } from '../support/app.ts';
import { peakDifference, peakOf, renderIn } from './render.ts';
import { inkscape, svgo } from './svg-tools.ts';

const example = (name: string) => readFileSync(`public/patches/${name}.svg`, 'utf8');

// A shape that is turned sounds different, as it should, so here Inkscape only moves and groups.
const TOOLS = {
  Inkscape: inkscape('select-all:no-layers;transform-translate:40,25;selection-group'),
  SVGO: svgo,
};

for (const [tool, pass] of Object.entries(TOOLS)) {
  test(`a drawn panel still plays after ${tool}`, async ({ app, page }) => {
    await visitPage(page, '<ink-patch perform src="synth.svg"></ink-patch>', {
      'synth.svg': await pass(example('harbour-six')),
    });
    await expect(page.getByRole('slider')).toHaveCount(19);
    const fader = page.getByRole('slider', { name: 'Sustain' });
    await expect(fader).toHaveAttribute('aria-valuenow', '0.55');
    const [top, scale] = await fader.evaluate((it) => [
      it.getBoundingClientRect().top,
      it.parentElement.getScreenCTM().d,
    ]);
    await fader.press('End');
    expect(await fader.evaluate((it) => it.getBoundingClientRect().top)).toBeCloseTo(
      top - 0.45 * 210 * scale,
      0,
    );

    await page.getByRole('slider', { name: 'Sub level' }).press('Home');
    await page.getByRole('slider', { name: 'Wave' }).press('ArrowUp');
    // Beats and echoes would mislead the count of cycles.
    for (const name of ['Detune', 'Chorus', 'Hall']) await page.getByRole('slider', { name }).press('Home');
    await app.button('A4').hover({ position: { x: 12, y: 140 } });
    await page.mouse.down();
    await expect.poll(() => app.speakers.pitch()).toBeCloseTo(440, -1);
  });

  for (const name of ['vector-garden', 'tape-echo', 'moonlit-pond']) {
    test(`${name} sounds the same after ${tool}`, async ({ page }) => {
      await visitPage(page, '');
      const before = await renderIn(page, { text: example(name), seconds: 9 });
      const after = await renderIn(page, { text: await pass(example(name)), seconds: 9 });
      expect(after.faults).toEqual([]);
      expect(peakOf(before.samples)).toBeGreaterThan(0.1);
      // Both tools round coordinates.
      expect(peakDifference(after.samples, before.samples)).toBeLessThan(2e-3);
    });
  }
}
