// Follows the manual's two pages on exports, as they are written, with the package installed outside the checkout.
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installPackage, succeed } from '../package/install.ts';
import { scratchFolder } from '../src/cli/run.ts';
import { expect, test } from '../support/app.ts';
import { scanPlugins } from '../support/plugin-hosts.ts';
import { folderAt, startSite } from '../support/site.ts';

test.describe.configure({ mode: 'default' });

let [folder, project, home] = ['', '', ''];

test.beforeAll(async () => {
  test.setTimeout(300_000);
  folder = scratchFolder();
  project = await installPackage(folder);
  home = join(folder, 'home');
  mkdirSync(home);
  copyFileSync('public/patches/polysynth.svg', join(project, 'polysynth.svg'));
});

test.afterAll(() => rmSync(folder, { recursive: true }));

/** Saves each file that the page says to save, runs each command, and gives what they printed. */
async function follow(page: string) {
  let printed = '';
  const steps = readFileSync(page, 'utf8').matchAll(
    /(?:Save this as `([^`]+)`[^`]*)?^```(\w+)\n(.*?)^```/gms,
  );
  for (const [, name, language, code] of steps) {
    if (language === 'sh') printed += await succeed(project, 'env', `HOME=${home}`, 'sh', '-ec', code);
    else writeFileSync(join(project, name), code);
  }
  return printed;
}

test('the page on games leads to one sound in Node, in C and in a browser', async ({ app }) => {
  const peaks = Array.from((await follow('docs/game.md')).matchAll(/Peak: (\S+)/g), ([, peak]) =>
    Number(peak),
  );
  expect(peaks).toHaveLength(2);
  expect(peaks[0]).toBeGreaterThan(0.02);
  expect(peaks[1]).toBe(peaks[0]);

  const page = readFileSync(join(project, 'index.html'));
  const site = await startSite({ 'index.html': page, ...folderAt('synth/', join(project, 'synth')) });
  await app.page.goto(site.url);
  await app.page.waitForFunction(() => document.querySelector('button').onclick);
  await app.button('Play').click();
  await expect
    .poll(async () => Math.abs(12 * Math.log2((await app.speakers.pitch()) / 440)))
    .toBeLessThan(0.3);
  const [first, second] = await app.page.evaluate(async () => {
    const { createNode } = await import(new URL('synth/index.mjs', location.href).href);
    const context = new OfflineAudioContext(2, 4800, 96_000);
    const nodes = [await createNode(context), await createNode(context)];
    await context.startRendering();
    return nodes.map((node) => node instanceof AudioWorkletNode);
  });
  expect([first, second]).toEqual([true, true]);
  site.close();
});

test("a module's types check its calls", async () => {
  writeFileSync(
    join(project, 'typed.mts'),
    `import { create, createNode } from './synth/index.mjs';
    (await createNode(new AudioContext())).connect(new AudioContext().destination);
    const synth = await create(48000);
    synth.set('bright', synth.latency);
    // @ts-expect-error
    synth.set('dull', 1);`,
  );
  const flags = '--noEmit --strict --module nodenext --target es2022 typed.mts'.split(' ');
  await succeed(project, join(process.cwd(), 'node_modules/.bin/tsc'), ...flags);
});

test('the page on DAWs leads to plug-ins that Ardour, Qtractor and an LV2 host find', async () => {
  await follow('docs/daw.md');
  const found = await scanPlugins(home, ['.vst3/polysynth.vst3', '.clap/polysynth.clap', '.lv2']);
  expect(found.ardour).toContain('name="Polysynth"');
  expect(found.qtractor).toMatch(/^CLAP\|Polysynth\|0:2\|1:0\|/m);
  expect(found.lv2).toMatch(/Symbol: +bright\s+Name: +Brightness\s+Minimum: +120\.0+\s+Maximum: +6000\./);
});
