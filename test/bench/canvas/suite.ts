import { execSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { check, median, medianRatio, printTable, RUNS, withPages } from '../harness.ts';
import { grid } from './grid.ts';
import { boxOf, SETTLE_MS, STEPS, timeDrag, timeSteps } from './steps.ts';

const ROOT = 'test/bench/canvas';
/** A new tab's process, and the spare that Chromium starts after it, keep both cores busy for a while. */
const START_UP_MS = 1000;
const AIMS = { 'first paint': 4, 'drag step': 5, 'pan step': 2, 'zoom step': 2 };

const EDITORS = {
  inkpatch: { page: 'index.html', node: (id) => `[data-node-id="${id}"]`, nodes: '[data-node-id]' },
  reactFlow: {
    page: 'react-flow/index.html',
    node: (id) => `[data-id="${id}"].react-flow__node`,
    nodes: '.react-flow__node',
  },
};

async function measureEditor(page, editor, count) {
  const paint = await page.evaluate((size) => window.show(size), count);
  check((await page.locator(editor.nodes).count()) === count, 'not all nodes were drawn');
  const node = editor.node(grid(count).middle);
  await page.waitForTimeout(SETTLE_MS);
  const drag = await timeDrag(page, node, { down: 0.5 });
  check(drag.moved > STEPS / 2, 'the node did not move');
  const pan = await timeDrag(page, editor.node('n0'), { button: 'middle' });
  check(pan.moved > STEPS / 2, 'the view did not pan');
  const { width } = await boxOf(page, node);
  const zoom = await timeSteps(page, () => page.mouse.wheel(0, 5));
  check((await boxOf(page, node)).width < 0.9 * width, 'the view did not zoom');
  return { 'first paint': paint, 'drag step': drag.time, 'pan step': pan.time, 'zoom step': zoom };
}

async function measureEdits(page, count) {
  await page.evaluate((size) => window.show(size), count);
  const { middle } = grid(count);
  await page.evaluate((id) => window.closeInOn(id), middle);
  const node = EDITORS.inkpatch.node(middle);
  const knob = `${node} [data-param=gain]`;
  await page.waitForSelector(knob);
  await page.waitForTimeout(SETTLE_MS);
  const turn = await timeDrag(page, knob, { down: 0.5 });
  const value = () => page.getAttribute(knob, 'aria-valuenow');
  check((await value()) !== '1', 'the knob did not turn');
  const move = await timeDrag(page, node);
  check(move.moved > STEPS / 2, 'the node did not move');
  const undo = await timeSteps(
    page,
    (step) => page.keyboard.press(step % 4 < 2 ? 'Control+Z' : 'Control+Y'),
    29,
  );
  check((await value()) === '1', 'the edits were not undone');
  return [turn.time, move.time, undo];
}

function largestExample() {
  const texts = readdirSync('public/patches').map((name) => readFileSync(`public/patches/${name}`, 'utf8'));
  const size = (text) => text.split('data-nodetype').length;
  return texts.sort((a, b) => size(b) - size(a))[0];
}

async function peers(inPage) {
  const rows = [];
  for (const count of [1000, 5000]) {
    const [ours, theirs] = [[], []];
    for (let run = 0; run < RUNS; run++) {
      for (const [results, editor] of [
        [ours, EDITORS.inkpatch],
        [theirs, EDITORS.reactFlow],
      ]) {
        results.push(await inPage((page) => measureEditor(page, editor, count), editor));
      }
    }
    for (const [work, aim] of Object.entries(AIMS)) {
      const times = [ours, theirs].map((results) => results.map((result) => result[work]));
      rows.push([work, count, ...times.map(median), medianRatio(times[1], times[0]), aim]);
    }
  }
  printTable(
    'Wired nodes, all in view, in ms',
    ['work', 'nodes', 'Inkpatch', 'React Flow', 'ratio', 'aim'],
    rows,
  );
}

async function edits(inPage) {
  const rows = [];
  for (const count of [100, 1000, 10_000]) {
    const results = [];
    for (let run = 0; run < RUNS; run++) results.push(await inPage((page) => measureEdits(page, count)));
    rows.push([count, ...[0, 1, 2].map((edit) => median(results.map((result) => result[edit])))]);
  }
  printTable(
    'One edit at full size, in ms of the main thread',
    ['nodes', 'knob step', 'node move', 'undo'],
    rows,
  );
}

async function cables(inPage) {
  const rows = [];
  for (const count of [100, 1000]) {
    const times = [];
    for (let run = 0; run < RUNS; run++) {
      times.push(...(await inPage((page) => page.evaluate((size) => window.timeCable(size, 9), count))));
    }
    rows.push([count, median(times)]);
  }
  printTable('From a new cable to its sound at the output, in ms', ['nodes', 'time'], rows);
}

async function playing(inPage) {
  const share = (page) =>
    timeSteps(page, () => page.waitForTimeout(5000), 1).then((time) => time / (5 + SETTLE_MS / 1000));
  const row = await inPage(async (page) => {
    await page.evaluate((text) => window.play(text), largestExample());
    await page.waitForSelector('.ink-live .ink-mark');
    const inView = await share(page);
    await page.evaluate(() => window.lookAway());
    return [inView, await share(page)];
  });
  printTable(
    'The largest example playing untouched, in ms of the main thread a second',
    ['all in view', 'out of view'],
    [row],
  );
}

const PARTS = { peers, edits, cables, playing };

export async function canvasSuite(part?: string) {
  execSync('npm install --no-package-lock --silent', { cwd: `${ROOT}/react-flow`, stdio: 'inherit' });
  await withPages(
    ROOT,
    Object.values(EDITORS).map(({ page }) => page),
    async (browser, url) => {
      const inPage = async (work, editor = EDITORS.inkpatch) => {
        const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
        await page.goto(url + editor.page);
        await page.waitForTimeout(START_UP_MS);
        return work(page).finally(() => page.close());
      };
      for (const [name, measure] of Object.entries(PARTS)) if (name === (part ?? name)) await measure(inPage);
    },
  );
}
