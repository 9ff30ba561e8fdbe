// How the cost of a render grows with its voices and its length.
import { execFileSync } from 'node:child_process';
import { sketch } from '../../../audio/testing/sketch.ts';
import { check, inTurns, median, medianRatio, printTable } from '../harness.ts';
import { timePatch } from './time-patch.ts';

const SECONDS = 60;

/** A subtractive synthesiser. `held` is a formula that says, of the voice `a`, whether its key is down. */
const synth = (count, wave, held = '1') =>
  sketch({
    nodes: {
      voices: ['voices', { count }],
      keys: ['expression', { formula: held }],
      tone: ['vco', { wave, frequency: 55 }],
      sweep: ['lfo', { frequency: 0.5 }],
      filter: ['svf', { cutoff: 1200 }],
      shape: 'adsr',
      amp: ['vca', { gain: 0 }],
    },
    cables: [
      ...[
        'voices > keys.a',
        'keys > shape',
        'voices > tone.frequency * 7',
        'voices > sweep.frequency * 0.01',
      ],
      ...[
        'tone > filter',
        'sweep > filter.cutoff * 800',
        'filter > amp',
        'shape > amp.gain',
        'amp > out * 0.01',
      ],
    ],
  });

const timeOf = (page, text) => async () => {
  const { milliseconds, level } = await timePatch(page, text, SECONDS);
  check(level > 0.001, 'the synthesiser is silent');
  return milliseconds;
};

export async function voices(page) {
  const { all, ...few } = await inTurns({
    all: timeOf(page, synth(128, 'saw')),
    'the last four': timeOf(page, synth(128, 'saw', 'a >= 124')),
    'every 32nd': timeOf(page, synth(128, 'saw', 'a % 32 == 31')),
  });
  printTable(
    '4 voices sounding of 128, in % of the time that all take',
    ['which', 'time'],
    Object.entries(few).map(([which, times]) => [which, 100 * medianRatio(times, all)]),
  );

  const rows = [];
  for (const wave of ['saw', 'pulse', 'sine']) {
    const counts = [16, 17, 20, 27, 96, 97, 100];
    const times = await inTurns(
      Object.fromEntries(counts.map((count) => [count, timeOf(page, synth(count, wave))])),
    );
    const against = (count, even = count - (count % 16)) =>
      (medianRatio(times[count], times[even]) * even) / count;
    rows.push([wave, ...counts.filter((count) => count % 16 > 0).map((count) => against(count))]);
  }
  printTable(
    'The time for each voice, against the next lower multiple of 16',
    ['wave', 17, 20, 27, 97, 100].map(String),
    rows,
  );
}

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

export async function memory() {
  execFileSync('npm', ['run', '--silent', 'build:package', '--', '--logLevel', 'error'], {
    stdio: 'inherit',
  });
  const peakOf = (seconds) => () => {
    const command = `"$0" --import "$1" dist/lib/cli.js render public/patches/acid-line.svg --seconds ${seconds} -o - 2>&1 >/dev/null`;
    const said = execFileSync('sh', ['-c', command, process.execPath, REPORT_PEAK], { encoding: 'utf8' });
    return Number(said.trim().split('\n').at(-1)) / 1024;
  };
  const { one, ten } = await inTurns({ one: peakOf(60), ten: peakOf(600) }, 1);
  printTable(
    "The command line's peak memory for acid-line, in MB",
    ['a minute', 'ten minutes', 'ratio'],
    [[median(one), median(ten), medianRatio(ten, one)]],
  );
}
