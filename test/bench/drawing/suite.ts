import { sketch } from '../../../audio/testing/sketch.ts';
import { withArtwork } from '../../graph/artwork/shapes.ts';
import { cable, node, patchText } from '../../graph/small-patch.ts';
import { grid } from '../canvas/grid.ts';
import { timeSteps } from '../canvas/steps.ts';
import { check, inTurns, median, medianRatio, medians, printTable, withPages } from '../harness.ts';

const SHAPES = 200;
const EFFECTS = ['opacity', 'scale', 'turn', 'x', 'y', 'color'];

function followers(signals: number) {
  const shapes = Array.from({ length: SHAPES }, (_, n) => {
    const follows = `data-show="lfo${n % signals}.out" data-effect="${EFFECTS[n % EFFECTS.length]}" data-span="-1 1"`;
    return `<rect id="s${n}" x="${(n % 20) * 60}" y="${Math.floor(n / 20) * 60}" width="30" height="30" ${follows}/>`;
  });
  const lfos = Array.from({ length: signals }, (_, n) => [`lfo${n}`, ['lfo', { frequency: 1 + n / 100 }]]);
  return withArtwork(shapes.join('\n'), Object.fromEntries(lfos));
}

/** The main thread's time over the frames that it drew, with style, layout and paint. */
async function timeFrames(page, text) {
  await page.evaluate((patch) => window.perform(patch), text);
  const last = page.locator(`#s${SHAPES - 1}[transform]`);
  const before = await last.getAttribute('transform');
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busy = async () =>
    1000 *
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
  const [start, frames] = [await busy(), 120];
  await page.evaluate(async (count) => {
    for (let frame = 0; frame < count; frame++) await new Promise(requestAnimationFrame);
  }, frames);
  const time = ((await busy()) - start) / frames;
  check((await last.getAttribute('transform')) !== before, 'the last shape did not move');
  return time;
}

async function following(inPage) {
  const rows = [];
  for (const signals of [10, SHAPES]) {
    const { time } = await medians({ time: () => inPage((page) => timeFrames(page, followers(signals))) });
    rows.push([SHAPES, signals, time, 8]);
  }
  printTable(
    'Shapes that follow signals, in ms of the main thread a frame',
    ['shapes', 'signals', 'time', 'aim'],
    rows,
  );
}

/** Each does the work of a built-in type, by the same method. */
const PROGRAMS = {
  svf: `in sound; in pitch
    param cutoff = 1000 Hz; param resonance = 0.2
    state first; state second
    x = clamp(cutoff * exp2(pitch * (1 / 12)) * (pi / rate), 0, pi * 0.49)
    square = x * x
    g = ((square - 105) * square + 945) * x / ((square * 15 - 420) * square + 945)
    damping = mix(sqrt(2), 0.02, clamp(resonance, 0, 1))
    band = ((sound - second) * g + first) * (1 / ((g + damping) * g + 1))
    low = second + band * g
    first = band + band - first
    second = low + band * g
    out filtered = low`,
  vca: 'in sound; in pitch; out louder = sound * (1 + pitch)',
};

async function programs(inPage) {
  const patch = (type, port) =>
    sketch({
      nodes: { many: ['voices', { count: 64 }], saw: 'vco', sweep: 'lfo', it: type },
      cables: [
        'many > saw * 0.3',
        'many > sweep.frequency * 0.1',
        'saw > it',
        `sweep > it.${port}`,
        'it > out * 0.01',
      ],
    });
  const rows = [];
  for (const [type, source] of Object.entries(PROGRAMS)) {
    const levels = [];
    const times = await inPage((page) => {
      const time = (text) => async () => {
        const { milliseconds, level } = await page.evaluate((it) => window.timeRender(it, 30), text);
        levels.push(level);
        return milliseconds;
      };
      return inTurns({
        builtIn: time(patch(type, type === 'vca' ? 'gain' : 'pitch')),
        code: time(patch(['code', { source }], 'pitch')),
      });
    });
    check(
      levels[0] > 0 && Math.abs(levels[1] / levels[0] - 1) < 1e-3,
      `the program does not sound like ${type}`,
    );
    rows.push([
      `\`${type}\``,
      median(times.builtIn),
      median(times.code),
      medianRatio(times.code, times.builtIn),
      1.2,
    ]);
  }
  printTable(
    '64 swept voices for 30 s through a node, in ms',
    ['type', 'built in', 'in code', 'ratio', 'aim'],
    rows,
  );
}

async function source(inPage) {
  const { nodes, cables } = grid(10_000);
  const text = patchText([
    ...cables.map(({ from, to }) => cable(`${from}>${to}`)),
    ...nodes.map(({ id, x, y }) => node(id, 'gain', `transform="translate(${x} ${y})"`)),
  ]);
  const row = await inPage(async (page) => {
    await page.evaluate((patch) => window.openSource(patch), text);
    const field = page.getByRole('textbox', { name: 'SVG source' });
    await field.waitFor();
    const select = await timeSteps(page, (step) =>
      page.evaluate(
        (id) => window.patcher.editor.select([window.patcher.patch.node(id).element]),
        `n${step * 300}`,
      ),
    );
    await field.focus();
    await page.keyboard.press('Control+End');
    const key = await timeSteps(page, () => page.keyboard.press('Space'));
    const read = await timeSteps(
      page,
      () => page.keyboard.press('Space').then(() => page.waitForTimeout(1500)),
      3,
    );
    check(
      await page.evaluate(() => window.patcher.editor.text().endsWith(' '.repeat(33))),
      'the typing was not read',
    );
    return [select, key, read];
  });
  printTable(
    'The source pane on 10,000 nodes, in ms of the main thread',
    ['follow a selection', 'a key', 'read after a pause'],
    [row],
  );
}

const PARTS = { following, programs, source };

export const drawingSuite = (part?: string) =>
  withPages('test/bench/drawing', ['index.html'], async (browser, url) => {
    const inPage = async (work) => {
      const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
      await page.goto(url);
      return work(page).finally(() => page.close());
    };
    for (const [name, measure] of Object.entries(PARTS)) if (name === (part ?? name)) await measure(inPage);
  });
