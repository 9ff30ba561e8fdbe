// Trimming, stretching and splitting clips and notes.
import type { AudioClip } from '../../../graph/song/audio-clips.ts';
import { tidyBeats } from '../../../graph/song/notation.ts';
import { endOf } from '../../../graph/song/span.ts';
import { beatAt, secondsAt, type TempoMap } from '../../../graph/song/time.ts';
import { FINEST } from '../grid.ts';
import type { Item } from '../strips.ts';

export function withEnd(item: Item, end: number, shortest = FINEST): Item {
  return 'length' in item
    ? { ...item, length: tidyBeats(Math.max(Math.min(shortest, item.length || shortest), end - item.at)) }
    : item;
}

/** A sound keeps its speed at any tempo, so what is cut off it is kept in seconds. */
function trimmed(clip: AudioClip, start: number, tempos: TempoMap): AudioClip {
  const origin = secondsAt(tempos, clip.at - clip.from) - clip.trim;
  const at = tidyBeats(Math.max(start, beatAt(tempos, origin)));
  return {
    ...clip,
    at,
    length: tidyBeats(endOf(clip) - at),
    from: 0,
    trim: Math.max(0, secondsAt(tempos, at) - origin),
  };
}

/** Moves the start, and leaves what the item holds where it is in the song. */
export function withStart(item: Item, beat: number, tempos: TempoMap, shortest = FINEST): Item {
  if (!('length' in item)) return item;
  const at = tidyBeats(Math.max(0, Math.min(beat, endOf(item) - Math.min(shortest, item.length))));
  const length = tidyBeats(endOf(item) - at);
  if (!('loop' in item)) return { ...item, at, length };
  const from = tidyBeats(item.from + at - item.at);
  if (item.loop)
    return { ...item, at, length, from: tidyBeats(((from % item.loop) + item.loop) % item.loop) };
  if ('file' in item) return trimmed(item, at, tempos);
  if (from >= 0) return { ...item, at, length, from };
  const later = <Timed extends { at: number }>(timed: Timed): Timed => ({
    ...timed,
    at: tidyBeats(timed.at - from),
  });
  return { ...item, at, length, from: 0, notes: item.notes.map(later), controls: item.controls.map(later) };
}

/** A clip of notes plays slower or faster, to fill a new length. Anything else just gets that length. */
export function stretched(item: Item, end: number): Item {
  const resized = withEnd(item, end);
  if (!('notes' in item) || !('notes' in resized)) return resized;
  const scaled = (beats: number): number => tidyBeats((beats * resized.length) / item.length);
  return {
    ...resized,
    loop: scaled(item.loop),
    from: scaled(item.from),
    notes: item.notes.map((note) => ({ ...note, at: scaled(note.at), length: scaled(note.length) })),
    controls: item.controls.map((change) => ({ ...change, at: scaled(change.at) })),
  };
}

export const spans = (item: Item, beat: number): boolean =>
  'length' in item && beat >= item.at + FINEST && beat <= endOf(item) - FINEST;

export function split(item: Item, beat: number, tempos: TempoMap): Item[] {
  if (!spans(item, beat)) return [item];
  const [first, second] = [withEnd(item, beat), withStart(item, beat, tempos)];
  if ('file' in first && 'file' in second)
    return [
      { ...first, fadeOut: 0 },
      { ...second, fadeIn: 0 },
    ];
  if (!('notes' in first && 'notes' in second) || first.loop) return [first, second];
  // Each half keeps its own notes alone, or a long take would double in the file at each cut.
  const isEarly = ({ at }: { at: number }): boolean => at < second.from;
  return [
    { ...first, notes: first.notes.filter(isEarly) },
    { ...second, notes: second.notes.filter((note) => !isEarly(note)) },
  ];
}
