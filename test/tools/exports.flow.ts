// Follows the manual's two pages on exports, as they are written, with the package installed outside the checkout.
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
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

const exportModule = (name: string) =>
  succeed(
    project,
    'npx',
    'inkpatch',
    'export',
    resolve(`public/patches/${name}.svg`),
    '--to',
    'module',
    '-o',
    name,
  );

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
  expect(await app.speakers.level()).toBe(0);
  await app.button('Play').click();
  await expect.poll(() => app.speakers.level()).toBeGreaterThan(peaks[0] / 20);
  site.close();
});

test('nodes of one context share its worklet, and play what a module does by itself', async ({ app }) => {
  await exportModule('first-tone');
  const site = await startSite({ 'index.html': '', ...folderAt('', join(project, 'first-tone')) });
  await app.page.goto(site.url);
  const [heard, alone] = await app.page.evaluate(async () => {
    const { create, createNode } = await import(new URL('index.mjs', location.href).href);
    const context = new OfflineAudioContext(2, 1000, 96_000);
    for (let count = 0; count < 2; count++) (await createNode(context)).connect(context.destination);
    const sides = [new Float32Array(1000), new Float32Array(1000)];
    (await create(96_000)).process([], sides);
    return [[...(await context.startRendering()).getChannelData(1)], [...sides[1]]];
  });
  expect(Math.max(...alone)).toBeGreaterThan(0.1);
  expect(heard).toEqual(alone.map((sample) => 2 * sample));
  site.close();
});

test("a module's types check its calls", async () => {
  await exportModule('acid-line');
  writeFileSync(
    join(project, 'typed.mts'),
    `import { create, createNode } from './acid-line/index.mjs';
    (await createNode(new AudioContext())).connect(new AudioContext().destination);
    const synth = await create(48000);
    synth.set('cutoff', synth.latency);
    // @ts-expect-error
    synth.set('dull', 1);`,
  );
  const flags = '--noEmit --strict --module nodenext --target es2022 typed.mts'.split(' ');
  await succeed(project, resolve('node_modules/.bin/tsc'), ...flags);
});

test('the page on DAWs leads to plug-ins that Ardour, Qtractor and an LV2 host find', async () => {
  await follow('docs/daw.md');
  const found = await scanPlugins(home, ['.vst3/polysynth.vst3', '.clap/polysynth.clap', '.lv2']);
  expect(found.ardour).toContain('name="Polysynth"');
  expect(found.qtractor).toMatch(/^CLAP\|Polysynth\|0:2\|1:0\|/m);
  expect(found.lv2).toMatch(/Symbol: +bright\s+Name: +Brightness\s+Minimum: +120\.0+\s+Maximum: +6000\./);
});
