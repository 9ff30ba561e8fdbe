import { execFileSync, execSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decodeWav } from '../../../audio/files/wav.ts';
import { Take } from '../../../audio/testing/take.ts';
import { findOnPath } from '../../../scripts/find-browser.mjs';
import { CUTOFF, GAIN, RATE, SWEEP, VOICES } from './voices.ts';

/** The gain of the second outlet of `vcf~` below its cutoff, at a Q of 1. */
const PASSBAND = 2 / 3;

/** Installs it where that is allowed. */
export function findPureData() {
  if (!findOnPath(['pd']) && process.getuid?.() === 0 && findOnPath(['apt-get'])) {
    execSync('apt-get update -qq && apt-get install -y -qq --no-install-recommends puredata-core', {
      stdio: 'ignore',
    });
  }
  return findOnPath(['pd']);
}

/** The nearest that its own objects come. The saw is a bare `phasor~`, which aliases. */
function patchText(seconds: number) {
  const [boxes, cords] = [[], []];
  const box = (text, ...sources) => {
    for (const [inlet, source] of sources.entries()) {
      const [from, outlet = 0] = [source].flat();
      cords.push(`connect ${from} ${outlet} ${boxes.length} ${inlet}`);
    }
    return boxes.push(text.startsWith('\\;') ? `msg 0 0 ${text}` : `obj 0 0 ${text}`) - 1;
  };

  for (const { pitch, sweep } of VOICES) {
    const saw = box('-~ 0.5', box(`phasor~ ${pitch}`));
    const cutoff = box(`+~ ${CUTOFF}`, box(`*~ ${SWEEP}`, box(`osc~ ${sweep}`)));
    const lowpass = [box('vcf~ 1', saw, cutoff), 1];
    box('throw~ mix', box(`*~ ${(2 * GAIN) / PASSBAND}`, lowpass));
  }
  const start = box('loadbang');
  box(`table tape ${(seconds * RATE) / 2}`);
  const tape = box('tabwrite~ tape', box('catch~ mix'));
  cords.push(`connect ${box(`delay ${seconds * 500}`, start)} 0 ${tape} 0`);
  box('soundfiler', box('receive save'));
  box('\\; pd dsp 1', start);
  box('\\; save write -bytes 4 tape.wav tape \\; pd quit', box(`delay ${seconds * 1000}`, start));
  return ['#N canvas 0 0 400 300 10;', ...[...boxes, ...cords].map((line) => `#X ${line};`)].join('\n');
}

/** Its time to start and to load the patch is taken off. */
export function timePureData(program: string, seconds: number) {
  const folder = mkdtempSync(join(tmpdir(), 'inkpatch-bench-'));
  const run = (length) => {
    writeFileSync(join(folder, 'voices.pd'), patchText(length));
    const start = performance.now();
    execFileSync(
      program,
      ['-batch', '-nrt', '-noprefs', '-nosound', '-nomidi', '-r', `${RATE}`, 'voices.pd'],
      {
        cwd: folder,
        stdio: 'ignore',
      },
    );
    return performance.now() - start;
  };
  try {
    const startUp = run(0.01);
    const milliseconds = run(seconds) - startUp;
    const { channels } = decodeWav(new Uint8Array(readFileSync(join(folder, 'tape.wav'))).buffer);
    return { milliseconds, level: new Take(channels[0], RATE).rms };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
