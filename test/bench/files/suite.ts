import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright';
import { build } from 'vite';
import { wavHeader } from '../../../audio/files/encode/wav.ts';
import { launchOptions } from '../../../scripts/launch-options.ts';
import { serveApp } from '../../../src/cli/server/server.ts';
import { cable, node, patchOf, samplePatch } from '../../support/patches.ts';
import { check, median, printTable, RUNS } from '../harness.ts';

const MEGABYTE = 2 ** 20;
const DRAG_STEPS = 40;

/** Rows of 50 nodes, each cabled to the next. */
function chains(count: number) {
  const parts = Array.from({ length: count }, (_, index) => {
    const place = ` transform="translate(${(index % 50) * 200} ${Math.floor(index / 50) * 130})"/>`;
    return (
      node(`n${index}`, 'vca').replace('/>', place) + (index % 50 ? cable(`n${index - 1}`, `n${index}`) : '')
    );
  });
  return patchOf(...parts);
}

function withSample(megabytes: number) {
  const data = randomBytes(Math.ceil(megabytes * MEGABYTE));
  const header = wavHeader({ sampleRate: 48_000, channelCount: 2, bits: 16 }, data.length >> 2);
  return samplePatch(Buffer.concat([header, data]), 'noise.wav');
}

const nextFrame = (page: Page) =>
  page.evaluate('new Promise((done) => requestAnimationFrame(() => setTimeout(done)))');

/** Polled in the page, so that the wait adds little to the time. */
const untilOpen = `(async () => {
  while (!document.title.startsWith('work.svg')) await new Promise((done) => setTimeout(done, 5));
})()`;

async function timed(work: () => Promise<unknown>) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function measure(browser: Browser, url: string, path: string, drags: boolean) {
  const page = await browser.newPage();
  await page.addInitScript('delete window.showOpenFilePicker; delete window.showSaveFilePicker');
  await page.goto(url);
  await page.locator('[data-node-id]').first().waitFor();
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  const busySeconds = async () =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')
      ?.value ?? 0;
  const memory = async () => {
    await session.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
    return (usedSize + backingStorageSize) / MEGABYTE;
  };
  const empty = await memory();

  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Open' }).click(),
  ]);
  const open = await timed(async () => {
    await chooser.setFiles(path);
    await page.evaluate(untilOpen);
    await nextFrame(page);
  });

  let drag = Number.NaN;
  if (drags) {
    await page.waitForTimeout(3000);
    await page.locator('[data-node-id="sampler"]').hover({ position: { x: 30, y: 8 } });
    const before = await busySeconds();
    await page.mouse.down();
    await page.mouse.move(300, 500, { steps: DRAG_STEPS });
    await page.mouse.up();
    // Long enough to take in the autosave that follows.
    await page.waitForTimeout(1000);
    drag = (1000 * ((await busySeconds()) - before)) / DRAG_STEPS;
    check((await page.title()).startsWith('•'), 'the drag changed nothing');
  }

  const held = (await memory()) - empty;
  let saved = '';
  const save = await timed(async () => {
    const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('Control+s')]);
    saved = await download.path();
  });
  check(statSync(saved).size >= statSync(path).size, 'the saved file is smaller than the one opened');
  await page.close();
  return [open, save, held, drag];
}

/** How opening, saving and memory grow with a patch's nodes and samples, in the built app. */
export async function filesSuite() {
  const folder = mkdtempSync(join(tmpdir(), 'inkpatch-'));
  const [app, path] = [join(folder, 'app'), join(folder, 'work.svg')];
  await build({ configFile: 'vite.app.config.ts', logLevel: 'error', build: { outDir: app } });
  const server = await serveApp({ app, port: 0 });
  const browser = await chromium.launch(launchOptions());
  const patches = {
    '1,000 nodes': () => chains(1000),
    '10,000 nodes': () => chains(10_000),
    'a 10 KB sample': () => withSample(0.01),
    'a 5 MB sample': () => withSample(5),
    'a 50 MB sample': () => withSample(50),
  };
  try {
    const rows = [];
    for (const [name, make] of Object.entries(patches)) {
      writeFileSync(path, await make());
      const runs: number[][] = [];
      while (runs.length < RUNS) runs.push(await measure(browser, server.url, path, name.endsWith('sample')));
      const figures = runs[0].map((_, column) => median(runs.map((run) => run[column])));
      rows.push([name, ...figures.map((figure) => (Number.isNaN(figure) ? '' : figure))]);
    }
    printTable('Files', ['patch', 'open, ms', 'save, ms', 'memory, MB', 'drag step, ms'], rows);
  } finally {
    await browser.close();
    await server.close();
    rmSync(folder, { recursive: true });
  }
}
