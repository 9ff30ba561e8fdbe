import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { decodeWav } from '../../../audio/files/wav.ts';
import { record } from '../../../audio/testing/index.ts';
import { check, median, medians, printTable } from '../harness.ts';
import { largeSong, NOTES, TRACKS } from './large-song.ts';

const SECONDS = 30;
const OPENMSX = process.env.OPENMSX ?? '/usr/share/games/openttd/baseset/openmsx';

/** The share of a core that a song takes, with its reading and compiling taken off. */
const loadOf = (text: string) => async () => {
  const cpuFor = async (seconds: number) => {
    const start = process.cpuUsage();
    check((await record(text, { seconds })).slice(seconds - 1).rms > 0.001, 'the song was silent');
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  };
  await cpuFor(1);
  return ((await cpuFor(SECONDS + 1)) - (await cpuFor(1))) / SECONDS;
};

export async function rendering() {
  const { busy, resting, alone } = await medians({
    busy: loadOf(largeSong(NOTES)),
    resting: loadOf(largeSong(NOTES, { busy: 1 })),
    alone: loadOf(largeSong(NOTES, { tracks: 1 })),
  });
  printTable(
    'Rendering tracks of four voices',
    ['tracks', 'times real time', '% of a core for each further track'],
    [
      ['one', 1 / alone, ''],
      [`${TRACKS}, all busy`, 1 / busy, (100 * (busy - alone)) / (TRACKS - 1)],
      [`${TRACKS}, one busy`, 1 / resting, (100 * (resting - alone)) / (TRACKS - 1)],
    ],
  );
}

/** By the clock, as a user would time the command. */
export async function midiFiles() {
  check(existsSync(OPENMSX), 'install openttd-openmsx, or name a folder of its files in OPENMSX');
  await build({ configFile: 'vite.package.config.ts', logLevel: 'error' });
  const folder = mkdtempSync(join(tmpdir(), 'inkpatch-'));
  const output = join(folder, 'piece.wav');
  const speedOf = (name: string): number => {
    const start = performance.now();
    execFileSync(process.execPath, ['dist/lib/cli.js', 'render', join(OPENMSX, name), '-o', output], {
      stdio: 'pipe',
    });
    const time = (performance.now() - start) / 1000;
    const { channels, sampleRate } = decodeWav(new Uint8Array(readFileSync(output)).buffer);
    check(
      channels[0].some((sample) => sample > 0.05),
      `${name} was silent`,
    );
    return channels[0].length / sampleRate / time;
  };
  try {
    const names = readdirSync(OPENMSX).filter((name) => name.endsWith('.mid'));
    const speeds = await medians(Object.fromEntries(names.map((name) => [name, () => speedOf(name)])));
    const rows = Object.entries(speeds).sort((a, b) => a[1] - b[1]);
    printTable(
      'Rendering MIDI files',
      ['piece', 'times real time'],
      [...rows, ['median', median(rows.map(([, speed]) => speed))]],
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
