import { join } from 'node:path';
import { decibels, Take } from '../../audio/testing/take.ts';
import { append } from '../../common/collections.ts';
import { compareOctaves, inkpatch, RATE, readSound, run } from './measure.ts';

interface TimedNote {
  /** Its channel, key and velocity. */
  readonly name: string;
  readonly start: number;
  /** Left out, no note-off ends it. */
  end?: number;
}

/** The notes of a file as midicsv reads it, with their times in seconds. The tracks of type 2 follow one another. */
async function notesIn(path: string): Promise<TimedNote[]> {
  const rows = (await run('midicsv', path)).split('\n').map((line) => line.split(', '));
  const [format, , division = 0] = rows[0]?.slice(3).map(Number) ?? [];
  let offset = 0;
  const events = rows.map(([track, tick, kind, ...fields]) => {
    const event = { beat: offset + Number(tick) / division, track, kind, fields };
    if (format === 2 && kind === 'End_track') offset = Math.ceil(event.beat);
    return event;
  });
  let [beat, seconds, beatSeconds] = [0, 0, 0.5];
  const notes: TimedNote[] = [];
  const sounding = new Map<string, TimedNote[]>();
  const played = events.filter(({ kind = '' }) => /^(Tempo|Note_)/.test(kind));
  for (const { kind, fields, track, ...event } of played.sort((a, b) => a.beat - b.beat)) {
    seconds += (event.beat - beat) * beatSeconds;
    beat = event.beat;
    const key = String([track, ...fields.slice(0, 2)]);
    if (kind === 'Tempo') beatSeconds = Number(fields[0]) / 1e6;
    else if (kind === 'Note_on_c' && fields[2] !== '0') {
      const note = { name: String(fields), start: seconds };
      notes.push(note);
      append(sounding, key, note);
    } else {
      const ended = sounding.get(key)?.shift();
      if (ended) ended.end = seconds;
    }
  }
  return notes.sort((a, b) => a.name.localeCompare(b.name) || a.start - b.start);
}

/** Makes a patch of the file and a MIDI file of the patch, in which every note must start and end within 2 ms of its times. */
export async function checkRoundTrip(path: string, scratch: string): Promise<string> {
  const [patch, back] = [join(scratch, 'song.svg'), join(scratch, 'back.mid')];
  await inkpatch('convert', path, '-o', patch);
  await inkpatch('convert', patch, '-o', back);
  const after = await notesIn(back);
  const before = await notesIn(path).catch(() => undefined);
  if (!before) return `${after.length} notes, in a file that midicsv cannot read`;
  const worst = before.reduce((most, { name, start, end }, index) => {
    const other = after[index];
    if (other?.name !== name || other.end === undefined) return Infinity;
    return Math.max(most, Math.abs(other.start - start), Math.abs(other.end - (end ?? other.end)));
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
  const sound = await readSound(ours);
  const { worst, hertz } = compareOctaves(sound, reference, true);
  const { rms, peak } = new Take(sound[0] ?? new Float32Array(), RATE);
  const outcome = `${worst.toFixed(2)} dB from FluidSynth at ${hertz} Hz, at ${decibels(rms).toFixed(1)} dB RMS and ${decibels(peak).toFixed(1)} peak`;
  if (!(Math.abs(worst) <= 3)) throw new Error(outcome);
  return outcome;
}
