import { type Browser, chromium } from 'playwright';
import { build, preview } from 'vite';
import { launchOptions } from '../../scripts/launch-options.ts';

/** How many times each thing is measured. */
export const RUNS = Number(process.env.RUNS ?? 5);

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function check(holds: boolean, what: string) {
  if (!holds) throw new Error(`The benchmark did not do its work: ${what}.`);
}

type Measurements<Name extends string> = Record<Name, () => Promise<number> | number>;

/** All results of each measurement. They take turns, so that a busy moment weighs on all alike. */
export async function inTurns<Name extends string>(measurements: Measurements<Name>, runs = RUNS) {
  const results = Object.keys(measurements).map((name) => [name, []]);
  for (let run = 0; run < runs; run++) {
    for (const [name, values] of results) values.push(await measurements[name]());
  }
  return Object.fromEntries(results) as Record<Name, number[]>;
}

export async function medians<Name extends string>(measurements: Measurements<Name>) {
  const results = Object.entries<number[]>(await inTurns(measurements));
  return Object.fromEntries(results.map(([name, values]) => [name, median(values)])) as Record<Name, number>;
}

/** Turn by turn, as a shared machine's speed drifts by more within a run than within a turn. */
export const medianRatio = (above: number[], below: number[]) =>
  median(above.map((value, turn) => value / below[turn]));

/** As Markdown, with numbers to three figures. */
export function printTable(title: string, head: string[], rows: (string | number)[][]) {
  const cell = (value) =>
    typeof value === 'number' ? Number(value.toPrecision(3)).toLocaleString('en') : value;
  const lines = [head, head.map(() => '---'), ...rows].map((row) => `| ${row.map(cell).join(' | ')} |`);
  console.log(`\n## ${title}\n\n${lines.join('\n')}`);
}

/** Builds the pages in a folder for production, serves them, and starts a browser. */
export async function withPages(
  root: string,
  pages: string[],
  work: (browser: Browser, url: string) => Promise<void>,
) {
  const input = pages.map((page) => `${root}/${page}`);
  const config = {
    configFile: 'vite.config.ts',
    root,
    logLevel: 'error',
    build: { outDir: 'dist', rolldownOptions: { input } },
    preview: { port: 0 },
  } as const;
  await build(config);
  const server = await preview(config);
  const browser = await chromium.launch(launchOptions('--autoplay-policy=no-user-gesture-required'));
  try {
    console.log(`\nChromium ${browser.version()}, medians of ${RUNS}`);
    await work(browser, server.resolvedUrls.local[0]);
  } finally {
    await browser.close();
    await server.close();
  }
}
