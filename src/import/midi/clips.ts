import { type Clip, newClip } from '../../../graph/song/clips.ts';
import { tidyBeats } from '../../../graph/song/notation.ts';
import type { Contents } from '../../../graph/song/note-words.ts';
import { barAt, type MetreMap, startOfBar } from '../../../graph/song/time.ts';

/** A silence of so many whole bars parts two clips. */
const RESTING_BARS = 2;

/** Cuts a part into clips of whole bars at its long rests, so that the timeline shows the form of the piece. */
export function clipsOf({ notes, controls }: Contents, metres: MetreMap): Clip[] {
  // What lasts until a bar line is over in the bar before it.
  const barAfter = (start: number, end = start): number =>
    Math.max(barAt(metres, start), barAt(metres, end - 1e-5)) + 1;
  const runs: { first: number; end: number }[] = [];
  for (const { at, length } of notes) {
    const [first, end, last] = [barAt(metres, at), barAfter(at, at + length), runs.at(-1)];
    if (last && first < last.end + RESTING_BARS) last.end = Math.max(last.end, end);
    else runs.push({ first: last ? first : barAt(metres, Math.min(at, controls[0]?.at ?? at)), end });
  }

  let [nextNote, nextControl] = [0, 0];
  return runs.map(({ first, end }, index) => {
    const [at, following] = [startOfBar(metres, first), runs[index + 1]];
    const until = following ? startOfBar(metres, following.first) : Infinity;
    const take = <Item extends { at: number }>(items: readonly Item[], from: number): Item[] => {
      let to = from;
      while (tidyBeats(items[to]?.at ?? Infinity) < until) to++;
      return items.slice(from, to).map((item) => ({ ...item, at: Math.max(0, tidyBeats(item.at - at)) }));
    };
    const own = {
      notes: take(notes, nextNote).map((note) => ({ ...note, length: tidyBeats(note.length) })),
      controls: take(controls, nextControl),
    };
    nextNote += own.notes.length;
    nextControl += own.controls.length;
    // Controls that move during the rest after a clip belong to it.
    const lastControl = at + (own.controls.at(-1)?.at ?? 0);
    return newClip({
      at,
      length: tidyBeats(startOfBar(metres, Math.max(end, barAfter(lastControl - 1e-5))) - at),
      ...own,
    });
  });
}
