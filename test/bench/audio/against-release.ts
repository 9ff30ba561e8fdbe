import { decibels } from '../../../audio/testing/take.ts';
import { releasedExamples } from '../../support/release.ts';
import { check, inTurns, median, medianRatio, printTable } from '../harness.ts';
import { withRelease } from '../release.ts';
import { timePatch } from './time-patch.ts';

const SECONDS = 60;
/** These wait for a player or a microphone. */
const IDLE = ['polysynth.svg', 'theremin.svg', 'voice-effects.svg'];
/** The oscillators are brighter than they were, and an echo's first repeat is darker. */
const LEVEL_TOLERANCE_DB = 2;

async function withBoth(page, work) {
  await withRelease(async (url) => {
    const release = await page.context().browser().newPage();
    await release.goto(url);
    await work({ release, now: page }).finally(() => release.close());
  });
}

export const examples = (page) =>
  withBoth(page, async (pages) => {
    const only = new RegExp(process.env.ONLY ?? '');
    const rows = [];
    for (const [name, text] of releasedExamples().filter(
      ([name]) => only.test(name) && !IDLE.includes(name),
    )) {
      const levels = {};
      const speed = (side) => async () => {
        const { milliseconds, level } = await timePatch(pages[side], text, SECONDS);
        levels[side] = level;
        return (1000 * SECONDS) / milliseconds;
      };
      const { release, now } = await inTurns({ release: speed('release'), now: speed('now') });
      const error = decibels(levels.now / levels.release);
      check(
        Math.abs(error) < LEVEL_TOLERANCE_DB,
        `${name} is ${error.toFixed(1)} dB off the release's level`,
      );
      rows.push([name, median(release), median(now), medianRatio(now, release)]);
    }
    const others = rows.filter(([name]) => name !== 'night-drive.svg').map((row) => row[3]);
    printTable(
      'A minute of each example, in times real time, reading and compiling included',
      ['patch', 'the release', 'now', 'ratio'],
      [...rows, ['the median, without night-drive', '', '', median(others) ?? '']],
    );
  });

const QUANTUM_MS = 128 / 48;

/** The audio thread's own CPU time for each quantum, from Chromium's trace. */
async function quantaOf(page, text) {
  const browser = page.context().browser();
  // Past the opening bars, which are sparse, and in which the browser is still optimising the code.
  await page.evaluate((patch) => window.playUntil(patch, 16), text);
  await browser.startTracing(page, { categories: ['webaudio'] });
  await page.evaluate((patch) => window.playUntil(patch, 36), text);
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  await page.evaluate(() => window.stopPlaying());
  const times = traceEvents
    .filter(({ name, tdur }) => name === 'RealtimeAudioDestinationHandler::Render' && tdur !== undefined)
    .map(({ tdur }) => tdur / 1000 / QUANTUM_MS);
  check(times.length > 5000, `the trace has only ${times.length} quanta`);
  return times.sort((a, b) => a - b);
}

export const live = (page) =>
  withBoth(page, async (pages) => {
    const [, text] = releasedExamples().find(([name]) => name === 'night-drive.svg');
    const rows = [];
    for (const [name, each] of Object.entries(pages)) {
      const times = await quantaOf(each, text);
      const mean = times.reduce((sum, time) => sum + time) / times.length;
      rows.push([
        name,
        ...[mean, times[Math.floor(0.99 * times.length)], times.at(-1)].map((share) => 100 * share),
      ]);
    }
    printTable(
      "night-drive playing, in % of a quantum's time",
      ['engine', 'mean', '99th percentile', 'worst'],
      rows,
    );
  });
