import { byTime, songNotation, tidyBeats } from './notation.ts';
import { type Contents, type ControlChange, type Note, readContents, writeContents } from './note-words.ts';
import { passCount, passesOf, readSpan, type Span, writeSpan } from './span.ts';

/** The beats of its notes and controls count from the start of its contents. */
export interface Clip extends Span, Contents {}

export const newClip = (clip: Pick<Clip, 'at' | 'length'> & Partial<Clip>): Clip => ({
  loop: 0,
  from: 0,
  muted: false,
  name: '',
  notes: [],
  controls: [],
  ...clip,
});

/** What a clip counts towards the limit on notes. An empty loop still takes time to go through. */
export const weightOf = (clip: Clip): number =>
  passCount(clip) * Math.max(1, clip.notes.length + clip.controls.length);

/** A track's `clips`: `at 16 for 8 loop 4 [Bass]: C2:0.5 C2 . v80 G2 @3 C3+E3:1 @0 pedal=127;` */
export const clipNotation = songNotation<Clip>({
  read(statement) {
    const { span } = readSpan(statement);
    const { notes, controls, end } = readContents(statement.body);
    const length = span.length || Math.max(1, Math.ceil(end - span.from));
    return { ...span, length, notes, controls };
  },
  write: (clip) => `${writeSpan(clip)}: ${writeContents(clip)}`.trimEnd(),
  weigh: weightOf,
});

/** What a clip plays, in beats of the song: loops written out, and notes cut off where a pass ends. */
export function unroll(clip: Clip): Contents {
  const notes: Note[] = [];
  const controls: ControlChange[] = [];
  for (const { origin, from, to } of passesOf(clip)) {
    for (const { at, length, key, velocity } of clip.notes) {
      if (at < from || at >= to) continue;
      notes.push({ at: tidyBeats(origin + at), length: Math.min(length, tidyBeats(to - at)), key, velocity });
    }
    // Those that are trimmed off the start still set the scene, and one at the very end may lift the pedal.
    for (const change of clip.controls) {
      if (change.at <= to) controls.push({ ...change, at: tidyBeats(origin + Math.max(change.at, from)) });
    }
  }
  return { notes, controls };
}

/** All that a track plays, in order of time. Clips that overlap both sound. */
export function performanceOf(clips: readonly Clip[]): Contents {
  const heard = clips.filter(({ muted }) => !muted).map(unroll);
  return {
    notes: heard.flatMap(({ notes }) => notes).sort(byTime),
    controls: heard.flatMap(({ controls }) => controls).sort(byTime),
  };
}
