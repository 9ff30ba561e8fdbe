import { boxOf, timeSteps } from '../canvas/steps.ts';
import { check, inTurns, median, medianRatio, printTable, withPages } from '../harness.ts';
import { largeSong, NOTES, TRACKS } from './large-song.ts';
import { midiFiles, rendering } from './rendering.ts';

const ROOT = 'test/bench/songs';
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

/** Each step takes the note to another sixteenth or another key, so each is an edit. */
async function dragNote(page, isPlaying: boolean) {
  await page.locator('.ink-scroller .ink-sheet').focus();
  for (const key of ['Control+ArrowRight', 'Enter', 'Control+ArrowRight']) await page.keyboard.press(key);
  const { x, y, width, height } = await boxOf(page, SELECTED);
  const name = () => page.getAttribute(SELECTED, 'aria-label');
  const before = await name();
  // Once the song has moved on, its first compile is over.
  await page.keyboard.press('Space');
  await page.locator('[role=timer] b', { hasText: /^2\./ }).waitFor();
  if (!isPlaying) await page.keyboard.press('Space');
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();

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
    'drag a note': opened((page) => dragNote(page, false)),
    'drag a note while the song plays': opened((page) => dragNote(page, true)),
  });
  const rows = Object.entries(times).map(([work, values]) => [work, median(values)]);
  printTable(`50,000 notes on ${TRACKS} tracks, in ms of the main thread a step`, ['work', 'time'], rows);
}

async function opening(inPage) {
  const tooLarge = largeSong(NOTES * 60);
  const open = (count) => () =>
    inPage((page) => page.evaluate((song) => window.openSong(song), largeSong(count)));
  const { few, some, many, refused } = await inTurns({
    few: open(NOTES / 10),
    some: open(NOTES),
    many: open(NOTES * 10),
    refused: () => inPage((page) => page.evaluate((song) => window.refuseSong(song), tooLarge)),
  });
  const rows = [
    [NOTES / 10, median(few), ''],
    [NOTES, median(some), medianRatio(some, few)],
    [NOTES * 10, median(many), medianRatio(many, some)],
    ['3,000,000, refused', median(refused), ''],
  ];
  printTable('Opening a song, in ms', ['notes', 'time', 'times the row above'], rows);
}

export async function songsSuite(part?: string) {
  if (part === 'midi') return midiFiles();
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
