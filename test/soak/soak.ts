import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright';
import { build } from 'vite';
import { exampleList } from '../../scripts/app-plugins.ts';
import { launchOptions } from '../../scripts/launch-options.ts';
import { playerScript } from '../../scripts/player-plugin.ts';
import { serveApp } from '../../src/cli/server/server.ts';
import { heapData } from './heap.ts';

const WARM_UP = 0.2;

/**
 * Makes `rounds` of random edits in the app while it plays, and checks it after each. The heap's baseline
 * is taken after the first fifth, by when most node types have been used.
 */
export async function soak({ seed, rounds, editsPerRound, log = (_line) => {} }) {
  const outDir = await mkdtemp(join(tmpdir(), 'inkpatch-soak-'));
  await build({
    configFile: 'vite.config.ts',
    root: 'test/soak',
    mode: 'production',
    logLevel: 'error',
    plugins: [exampleList(), playerScript()],
    build: { outDir, emptyOutDir: true, minify: false },
  });
  const server = await serveApp({ app: outDir, port: 0 });
  const browser = await chromium.launch(launchOptions('--autoplay-policy=no-user-gesture-required'));
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    const problems: string[] = [];
    page.on('pageerror', (error) => problems.push(error.stack));
    page.on(
      'console',
      (message) =>
        message.type() === 'error' &&
        !message.location().url.endsWith('favicon.ico') &&
        problems.push(message.text()),
    );
    const call = (name, value?) =>
      page.evaluate(([method, argument]) => window.soak[method](argument), [name, value]);
    const session = await page.context().newCDPSession(page);
    const heapAtBaseline = async () => {
      problems.push(...(await call('returnToBaseline')));
      return heapData(session);
    };

    await page.goto(server.url);
    await call('start', seed);
    let [compared, heapBefore] = [0, 0];
    for (let round = 1; round <= rounds && problems.length === 0; round++) {
      const result = await call('run', editsPerRound);
      compared += result.compared;
      problems.push(...result.problems);
      log(problems.length > 0 ? result.text : `${round * editsPerRound} edits`);
      if (round === Math.ceil(rounds * WARM_UP)) {
        await call('reopen');
        heapBefore = await heapAtBaseline();
      }
    }
    return { problems, compared, heapBefore, heapAfter: await heapAtBaseline() };
  } finally {
    await browser.close();
    await server.close();
    await rm(outDir, { recursive: true });
  }
}
