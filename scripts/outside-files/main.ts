// Puts the MIDI files, NoiseCraft patches and Scala files of a folder through the built command line.
import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { readMapping } from '../../audio/files/scala/mapping.ts';
import { readScale } from '../../audio/files/scala/scale.ts';
import { messageOf } from '../../common/errors.ts';
import { filesIn } from '../../src/cli/server/files-in.ts';
import { compareOctaves, inkpatch, likeness, RATE, readSound } from './measure.ts';
import { checkAgainstFluidSynth, checkRoundTrip } from './midi.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { soundfont: { type: 'string' }, only: { type: 'string' } },
});
if (positionals.length === 0) {
  console.error('Usage: npm run check:formats -- FOLDER... [--soundfont FILE] [--only PATTERN]');
  process.exit(2);
}
const scratch = await mkdtemp(join(tmpdir(), 'inkpatch-'));

/** Two takes of noise have this much in common, and a tune that is a sixteenth late has less. */
const LEAST_LIKENESS = 0.75;

/** A FLAC file of the same name is NoiseCraft's own sound of the patch: its left channel, at 44.1 kHz. */
async function checkNoiseCraft(path: string): Promise<string> {
  const [recording, ours] = [path.replace(/\.ncft$/, '.flac'), join(scratch, 'ours.wav')];
  const [reference] = existsSync(recording) ? await readSound(recording) : [];
  await inkpatch(
    'render',
    path,
    '-o',
    ours,
    `--seconds=${(reference?.length ?? RATE) / RATE}`,
    `--rate=${RATE}`,
    '--bits=32',
  );
  const [left] = await readSound(ours);
  if (!reference || !left) return 'plays with no fault';
  const [{ worst, hertz }, alike] = [compareOctaves([left], [reference], false), likeness(left, reference)];
  const outcome = `${worst.toFixed(2)} dB from its recording at ${hertz} Hz, with a likeness of ${alike.toFixed(3)}`;
  if (!(Math.abs(worst) <= 3 && alike >= LEAST_LIKENESS)) throw new Error(outcome);
  return outcome;
}

const CHECKS: Readonly<Record<string, (path: string) => Promise<string>>> = {
  '.mid': (path) =>
    values.soundfont
      ? checkAgainstFluidSynth(path, scratch, values.soundfont)
      : checkRoundTrip(path, scratch),
  '.ncft': checkNoiseCraft,
  '.scl': async (path) => `${readScale(await readFile(path)).length} notes`,
  '.kbm': async (path) => `${readMapping(await readFile(path)).pattern.length} keys`,
};

for (const path of positionals.flatMap((folder) => filesIn(folder).map((file) => join(folder, file)))) {
  const check = CHECKS[extname(path).toLowerCase()];
  if (!check || !new RegExp(values.only ?? '').test(path)) continue;
  try {
    console.log(`ok    ${path}: ${await check(path)}`);
  } catch (error) {
    console.log(`FAIL  ${path}: ${messageOf(error)}`);
    process.exitCode = 1;
  }
}
await rm(scratch, { recursive: true });
