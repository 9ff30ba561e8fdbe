import { record } from '../../../audio/testing/index.ts';
import { boxOf, timeSteps } from '../canvas/steps.ts';
import { check, inTurns, median, medianRatio, printTable, withPages } from '../harness.ts';
import { largeSong, TRACKS } from './large-song.ts';

const ROOT = 'test/bench/songs';
const NOTES = 50_000;
const SELECTED = '.ink-timeline [role=option]';

async function scroll(page, x: number, y: number) {
  const box = await boxOf(page, '.ink-scroller');
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
  const picture = () => page.locator('.ink-scroller .ink-sheet').innerHTML();
  const before = await picture();
  const time = await timeSteps(page, () => page.mouse.wheel(x, y));
  check((await picture()) !== before, 'the view did not scroll');
  return time;
}

/** Each step takes the note to another sixteenth or another key, so each is an edit, and the song is playing. */
async function dragNote(page) {
  await page.locator('.ink-scroller .ink-sheet').focus();
  for (const key of ['Control+ArrowRight', 'Enter', 'Control+ArrowRight']) await page.keyboard.press(key);
  const { x, y, width, height } = await boxOf(page, SELECTED);
  const name = () => page.getAttribute(SELECTED, 'aria-label');
  const before = await name();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.keyboard.press('Control+Enter');
  await page.waitForTimeout(3000);
  const time = await timeSteps(page, (step) =>
    page.mouse.move(x + width / 2 + 18 * step, y + height / 2 - 13 * (step % 2)),
  );
  await page.mouse.up();
  check((await name()) !== before, 'the note did not move');
  return time;
}

async function editing(inPage) {
  const text = largeSong(NOTES);
  const opened = (work) => () =>
    inPage(async (page) => [await page.evaluate((song) => window.openSong(song), text), await work(page)][1]);
  const times = await inTurns({
    'scroll down': opened((page) => scroll(page, 0, 30)),
    'scroll along': opened((page) => scroll(page, 10, 0)),
    'drag a note': opened(dragNote),
  });
  const rows = Object.entries(times).map(([work, values]) => [work, median(values), 16]);
  printTable(
    `50,000 notes on ${TRACKS} tracks, in ms of the main thread a step`,
    ['work', 'time', 'aim'],
    rows,
  );
}

async function opening(inPage) {
  const open = (count) => () =>
    inPage((page) => page.evaluate((song) => window.openSong(song), largeSong(count)));
  const { few, some, many } = await inTurns({
    few: open(NOTES / 10),
    some: open(NOTES),
    many: open(NOTES * 10),
  });
  const rows = [
    [NOTES / 10, median(few), '', ''],
    [NOTES, median(some), medianRatio(some, few), 12],
    [NOTES * 10, median(many), medianRatio(many, some), 12],
  ];
  printTable('Opening a song, in ms', ['notes', 'time', 'times the row above', 'aim'], rows);
}

async function rendering() {
  const [text, seconds] = [largeSong(NOTES), 60];
  const { speed } = await inTurns({
    async speed() {
      const start = performance.now();
      check((await record(text, { seconds })).slice(seconds - 1).rms > 0.01, 'the song was silent');
      return (seconds * 1000) / (performance.now() - start);
    },
  });
  printTable(
    `Rendering ${TRACKS} busy tracks of four voices`,
    ['times real time', 'aim'],
    [[median(speed), 10]],
  );
}

export async function songsSuite(part?: string) {
  if ((part ?? 'rendering') === 'rendering') await rendering();
  if (part === 'rendering') return;
  await withPages(ROOT, ['index.html'], async (browser, url) => {
    const inPage = async (work) => {
      const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
      await page.goto(url);
      return work(page).finally(() => page.close());
    };
    for (const [name, measure] of Object.entries({ editing, opening }))
      if (name === (part ?? name)) await measure(inPage);
  });
}
