// Cues: rows of numbers in a table, each of which holds from its beat until that of the next.
// A recipe follows them on the audio thread, so nothing in a song waits for the main thread.
import type { Dsp, Table } from '../../dsp/dsp.ts';
import type { Operand, Value } from '../../dsp/value.ts';
import { beatsBetween, type Position } from './song-time.ts';

/** Its beat, and then its columns. */
export type Cue = readonly [beat: number, ...columns: number[]];

/** Before and after any song. A list's first cue is moved to the one, and a last is added at the other. */
const [LONG_AGO, NEVER] = [-1e9, 1e9];
const BEAT_COLUMNS = 2;
/** Enough for two million cues in a list, which leaves three for each of a track's 500,000 notes. */
const SEARCH_STEPS = 21;

/** A number as two floats whose sum is all but as exact as a double. */
export const twoFloats = (value: number): [number, number] => [
  Math.fround(value),
  value - Math.fround(value),
];

/**
 * Lays out lists of cues, each in order of time and with at least one. The table starts with a hash of its
 * contents, by which the recipe notices an edit, and then has the places of each list's first and last rows.
 */
export function cueTable(lists: readonly (readonly Cue[])[]): Float32Array {
  const width = (lists[0]?.[0]?.length ?? 1) - 1 + BEAT_COLUMNS;
  let place = 1 + 2 * lists.length;
  const table = new Float32Array(lists.reduce((sum, cues) => sum + (cues.length + 1) * width, place));
  const write = (beat: number, cue: Cue | undefined): void => {
    for (let column = 1; cue && column < cue.length; column++)
      table[place + 1 + column] = cue[column] as number;
    table[place] = Math.floor(beat);
    table[place + 1] = beat - Math.floor(beat);
    place += width;
  };
  for (const [list, cues] of lists.entries()) {
    table.set([place, place + cues.length * width], 1 + 2 * list);
    for (let index = 0; index < cues.length; index++)
      write(index === 0 ? LONG_AGO : (cues[index] as Cue)[0], cues[index]);
    write(NEVER, cues.at(-1));
  }
  // Plain loops, as a dragged note has this done in every frame.
  const words = new Int32Array(table.buffer);
  let hash = 0;
  for (let at = 0; at < words.length; at++) {
    const bits = words[at] as number;
    hash = Math.imul(hash ^ bits ^ (bits >>> 15), 0x9e3779b1) ^ (hash >>> 13);
  }
  table[0] = (hash >>> 9) + 1;
  return table;
}

export interface CueReader {
  /** 1 in the sample in which the cue in force was looked up: a new one, or after a jump or an edit. */
  readonly isFresh: Value;
  /** 1 in the sample after the table has changed, but not in the very first. */
  readonly isEdited: Value;
  readonly start: Position;
  readonly end: Position;
  /** A column of the cue in force, counted from 0. It is read once, and then held. */
  column(index: number): Value;
  /** The sum of two columns that `twoFloats` filled. */
  precise(index: number): Value;
}

export interface CueOptions {
  readonly columns: number;
  readonly list?: Operand;
}

type Tools = Pick<Dsp, 'hold' | 'previous' | 'rarely' | 'state' | 'value'>;

/** Finds the cue in force. Between cues that costs one comparison a sample, and at a cue a binary search. */
export function readCues(
  dsp: Tools,
  table: Table,
  now: Position & { readonly jumped: Value },
  { columns, list = 0 }: CueOptions,
): CueReader {
  const width = columns + BEAT_COLUMNS;
  const header = dsp.value(list).mul(2);
  const hasReached = (whole: Value, fraction: Value): Value => beatsBetween({ whole, fraction }, now).ge(0);

  function search(): Value {
    const last = table.at(header.add(2));
    let row = table.at(header.add(1));
    for (let step = SEARCH_STEPS - 1; step >= 0; step--) {
      const later = row.add(width * 2 ** step).min(last);
      row = hasReached(table.at(later), table.at(later.add(1))).select(later, row);
    }
    return row;
  }

  const [endWhole, endFraction] = [dsp.state(), dsp.state()];
  const hash = table.at(0);
  const hashBefore = dsp.previous(hash);
  const isChanged = hash.ne(hashBefore);
  const isFresh = hasReached(endWhole, endFraction).add(now.jumped).add(isChanged).gt(0);
  // No row is at place 0, so this is also the condition of the reads, which then share one search.
  const row = dsp.rarely(isFresh, search);
  const read = (offset: number): Value => dsp.rarely(row, () => table.at(row.add(offset)));
  const held = (offset: number): Value => dsp.hold(read(offset), isFresh);
  const column = (index: number): Value => held(BEAT_COLUMNS + index);
  return {
    isFresh,
    isEdited: isChanged.and(hashBefore),
    start: { whole: held(0), fraction: held(1) },
    end: {
      whole: endWhole.set(isFresh.select(read(width), endWhole)),
      fraction: endFraction.set(isFresh.select(read(width + 1), endFraction)),
    },
    column,
    precise: (index) =>
      column(index)
        .precise()
        .add(column(index + 1)),
  };
}
