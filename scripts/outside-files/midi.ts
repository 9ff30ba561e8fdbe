import { join } from 'node:path';
import { compareOctaves, inkpatch, RATE, readSound, run } from './measure.ts';

interface TimedNote {
  /** Its channel, key and velocity. */
  readonly name: string;
  readonly start: number;
}

/** The notes of a file as midicsv reads it, with their times in seconds. The tracks of type 2 follow one another. */
async function notesIn(path: string): Promise<TimedNote[]> {
  const rows = (await run('midicsv', path)).split('\n').map((line) => line.split(', '));
  const [format, , division = 0] = rows[0]?.slice(3).map(Number) ?? [];
  let offset = 0;
  const events = rows.map(([, tick, kind, ...fields]) => {
    const event = { beat: offset + Number(tick) / division, kind, fields };
    if (format === 2 && kind === 'End_track') offset = Math.ceil(event.beat);
    return event;
  });
  let [beat, seconds, beatSeconds] = [0, 0, 0.5];
  return events
    .filter(({ kind, fields }) => kind === 'Tempo' || (kind === 'Note_on_c' && fields[2] !== '0'))
    .sort((a, b) => a.beat - b.beat)
    .flatMap((event) => {
      seconds += (event.beat - beat) * beatSeconds;
      beat = event.beat;
      if (event.kind === 'Tempo') beatSeconds = Number(event.fields[0]) / 1e6;
      return event.kind === 'Tempo' ? [] : [{ name: String(event.fields), start: seconds }];
    })
    .sort((a, b) => a.name.localeCompare(b.name) || a.start - b.start);
}

/** Makes a patch of the file and a MIDI file of the patch, in which every note must be within 2 ms of its time. */
export async function checkRoundTrip(path: string, scratch: string): Promise<string> {
  const [patch, back] = [join(scratch, 'song.svg'), join(scratch, 'back.mid')];
  await inkpatch('convert', path, '-o', patch);
  await inkpatch('convert', patch, '-o', back);
  const after = await notesIn(back);
  const before = await notesIn(path).catch(() => undefined);
  if (!before) return `${after.length} notes, in a file that midicsv cannot read`;
  const worst = before.reduce((most, { name, start }, index) => {
    const other = after[index];
    return Math.max(most, other?.name === name ? Math.abs(other.start - start) : Infinity);
  }, 0);
  const outcome = `${after.length} of ${before.length} notes, within ${(1000 * worst).toFixed(3)} ms`;
  if (after.length !== before.length || worst > 0.002) throw new Error(outcome);
  return outcome;
}

const COMPARED_SECONDS = 30;

export async function checkAgainstFluidSynth(
  path: string,
  scratch: string,
  soundfont: string,
): Promise<string> {
  const [ours, theirs] = [join(scratch, 'ours.wav'), join(scratch, 'theirs.wav')];
  await run('fluidsynth', '-niq', '-R0', '-C0', `-r${RATE}`, '-Ofloat', '-F', theirs, soundfont, path);
  const reference = await readSound(theirs);
  if (reference.every((samples) => samples.every((sample) => Math.abs(sample) < 1e-5)))
    return 'silent in FluidSynth';
  const seconds = Math.min(COMPARED_SECONDS, (reference[0]?.length ?? 0) / RATE);
  await inkpatch(
    'render',
    path,
    '-o',
    ours,
    `--soundfont=${soundfont}`,
    `--seconds=${seconds}`,
    `--rate=${RATE}`,
    '--bits=32',
  );
  const { worst, hertz } = compareOctaves(await readSound(ours), reference, true);
  const outcome = `${worst.toFixed(2)} dB from FluidSynth at ${hertz} Hz`;
  if (!(Math.abs(worst) <= 3)) throw new Error(outcome);
  return outcome;
}
