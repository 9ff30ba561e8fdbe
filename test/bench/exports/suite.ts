import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { decibels } from '../../../audio/testing/take.ts';
import { installWithApt } from '../../../scripts/apt.mjs';
import { findOnPath } from '../../../scripts/find-browser.mjs';
import { expectedLevel, RATE } from '../audio/voices.ts';
import { check, inTurns, median, medianRatio, printTable } from '../harness.ts';

const VOICES = 'test/fixtures/patches/voices-128.svg';
const PATCHES = [
  VOICES,
  ...['first-tone', 'fm-bells', 'night-drive'].map((name) => `public/patches/${name}.svg`),
];
const [SECONDS, FRAMES] = [30, 512];
const TIMER = resolve('test/bench/exports/timer.cpp');

const run = (folder: string, ...[program, ...args]: string[]) =>
  execFileSync(program, args, { cwd: folder, encoding: 'utf8' });

function timeProgram(folder: string, program: string, seconds = SECONDS) {
  const [milliseconds, level] = run(folder, program, `${seconds}`).split(' ').map(Number);
  return { speed: (1000 * seconds) / milliseconds, level };
}

/** The same loop as that of timer.cpp. */
async function timeModule(create) {
  const patch = await create(RATE);
  const sides = [new Float32Array(FRAMES), new Float32Array(FRAMES)];
  const blocks = Math.floor((SECONDS * RATE) / FRAMES);
  let power = 0;
  const start = process.cpuUsage();
  for (let block = 0; block < blocks; block++) {
    patch.process([], sides);
    for (let frame = 0; frame < FRAMES; frame += 7) power += sides[0][frame] ** 2;
  }
  const { user, system } = process.cpuUsage(start);
  return {
    speed: (1e6 * SECONDS) / (user + system),
    level: Math.sqrt(power / blocks / Math.ceil(FRAMES / 7)),
  };
}

/** Faust's two ways to write the loop, each built with the flags that its own tools use. */
function buildFaust(folder: string) {
  return Object.entries({ scalar: [], vector: ['-vec'] }).map(([name, flags]) => {
    run(folder, 'faust', '-t', '0', ...flags, resolve('test/bench/exports/voices.dsp'), '-o', 'voices.h');
    run(folder, 'g++', '-O3', '-ffast-math', '-march=native', '-DFAUST', '-I.', TIMER, '-o', name);
    return name;
  });
}

async function measure(file: string, folder: string, hasFaust: boolean) {
  for (const target of ['module', 'c'])
    run('.', process.execPath, 'dist/lib/cli.js', 'export', file, '--to', target, '-o', folder);
  run(folder, 'cc', '-O2', '-c', 'patch.c');
  run(folder, 'g++', '-O2', '-I.', TIMER, 'patch.o', '-o', 'timer');
  const { create } = await import(pathToFileURL(join(folder, 'index.mjs')).href);
  // This also gives V8 the time to optimise.
  const { level } = await timeModule(create);
  const speedOf = (name: string, heard, expected: number, tolerance: number) => {
    check(Math.abs(decibels(heard.level / expected)) < tolerance, `${name} has the wrong level for ${file}`);
    return heard.speed;
  };
  const peers = (hasFaust && file === VOICES ? buildFaust(folder) : []).map((name) => [
    `Faust's C++, ${name}`,
    () => speedOf('Faust', timeProgram(folder, `./${name}`, 10), expectedLevel(), 1),
  ]);
  const { c, ...others } = await inTurns({
    'our WebAssembly': async () => speedOf('the module', await timeModule(create), level, 0.01),
    c: () => speedOf('the C', timeProgram(folder, './timer'), level, 0.01),
    ...Object.fromEntries(peers),
  });
  return Object.entries<number[]>(others).map(([peer, speeds]) => [
    basename(file, '.svg'),
    median(c),
    peer,
    median(speeds),
    medianRatio(c, speeds),
  ]);
}

export async function exportsSuite(part?: string) {
  if (!findOnPath(['faust']) || !findOnPath(['g++'])) installWithApt(['faust', 'g++']);
  const hasFaust = Boolean(findOnPath(['faust']));
  await build({ configFile: 'vite.package.config.ts', logLevel: 'error' });
  const scratch = mkdtempSync(join(tmpdir(), 'inkpatch-bench-'));
  const rows = [];
  try {
    for (const file of PATCHES.filter((each) => each.includes(part ?? '')))
      rows.push(...(await measure(file, join(scratch, basename(file)), hasFaust)));
  } finally {
    rmSync(scratch, { recursive: true });
  }
  const title = `Exported C at 48 kHz, in times real time${hasFaust ? '' : ' (Faust is not installed)'}`;
  printTable(title, ['patch', 'C', 'peer', 'peer speed', 'ratio'], rows);
}
