import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { expectToRender, expectToServe, installPackage, succeed } from '../package/install.ts';
import { run, scratchFolder } from '../src/cli/run.ts';
import { type App, expect, test } from '../support/app.ts';
import { folderAt, startSite } from '../support/site.ts';

test.describe.configure({ mode: 'default' });

let project: string;

test.beforeAll(async () => {
  test.setTimeout(300_000);
  project = await installPackage(scratchFolder(), 'vite@8');
});

test.afterAll(() => rmSync(dirname(project), { recursive: true }));

test('publint finds nothing wrong', async () => {
  const { messages } = await publint({
    pkgDir: join(project, 'node_modules/inkpatch'),
    pack: false,
    level: 'warning',
  });
  expect(messages).toEqual([]);
});

test("the command renders, checks and lists a project's own node types", async () => {
  await expectToRender(project);
  const inkpatch = (line: string) => run('node_modules/.bin/inkpatch', line.split(' '), project);
  expect((await inkpatch('check song.svg')).stdout).toContain('unknown type "hum"');
  expect((await inkpatch('check song.svg --nodes my-nodes.js')).status).toBe(0);
  expect((await inkpatch('nodes --nodes my-nodes.js')).stdout).toMatch(/halve +Halves a signal/);
});

test('the command serves the app with those types', ({ app }) => expectToServe(project, app));

test('the entry points load and render in Node', async () => {
  expect(await succeed(project, 'node', 'in-node.js')).toBe('function function 0.50\n');
});

async function expectToWork(app: App, url: string) {
  await app.page.goto(url);
  await expect(app.page.locator('output')).toHaveText('0.50', { timeout: 60_000 });
  await expect(app.page.locator('body')).toHaveAttribute('data-checks-passed', /^[1-9]/);
  await expect(app.page.locator('#editor circle[r="20"]')).toBeVisible();
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(250, 0);
}

test('a Vite project with no configuration builds, and works', async ({ app }) => {
  await succeed(project, 'npx', 'vite', 'build');
  const site = await startSite(folderAt('', join(project, 'dist')));
  await expectToWork(app, site.url);
  site.close();
});

test("it works on Vite's development server too", async ({ app }) => {
  const { createServer } = await import(
    pathToFileURL(join(project, 'node_modules/vite/dist/node/index.js')).href
  );
  const server = await createServer({
    root: project,
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0 },
  });
  try {
    await expectToWork(app, (await server.listen()).resolvedUrls.local[0]);
  } finally {
    await server.close();
  }
});
