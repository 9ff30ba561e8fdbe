// Lets a recipe that only waits for cues rest between them. A step rests while its inputs stand still, which
// the song's position never does. So where no cue is near, the recipe is given that of the last cue instead.
import type { Table } from '../../dsp/dsp.ts';
import type { Value } from '../../dsp/value.ts';
import { type Cue, cueTable } from './cues.ts';
import type { Position } from './song-time.ts';

/** The song is cut into so many cells of one length. Each has a whole beat and a fraction. */
const CELLS = 2048;
const MOST_CELLS_A_BEAT = 64;
/** In place of a beat: the cell has a cue, so the true position is needed. */
const BUSY = -1;
/** In cells. The recipe finds its cell in single precision, and may be out by less than this. */
const MARGIN = 0.01;

/** As `cueTable`, followed by the cells, and last by how many of them make a beat. */
export function indexedCueTable(lists: readonly (readonly Cue[])[]): Float32Array {
  const lastBeat = lists.reduce((last, cues) => Math.max(last, cues.at(-1)?.[0] ?? 0), 0);
  // A power of two, so that multiplying by it is exact.
  const perBeat = Math.min(MOST_CELLS_A_BEAT, 2 ** Math.floor(Math.log2((CELLS - 2) / lastBeat)));
  const latest = new Float64Array(CELLS).fill(Number.NaN);
  for (const cues of lists) {
    for (const { 0: beat } of cues) {
      const last = Math.floor(beat * perBeat + MARGIN);
      for (let cell = Math.max(0, Math.floor(beat * perBeat - MARGIN)); cell <= last; cell++)
        latest[cell] = Math.max(latest[cell] || 0, beat);
    }
  }

  const cues = cueTable(lists);
  const table = new Float32Array(cues.length + 2 * CELLS + 1);
  table.set(cues);
  let before = 0;
  for (let cell = 0; cell < CELLS; cell++) {
    const beat = latest[cell] as number;
    const isBusy = !Number.isNaN(beat);
    if (isBusy) before = beat;
    table[cues.length + 2 * cell] = isBusy ? BUSY : Math.floor(before);
    table[cues.length + 2 * cell + 1] = before - Math.floor(before);
  }
  table[table.length - 1] = perBeat;
  return table;
}

/** A position at which the same cues are in force as at `now`, and which moves only near one. */
export function restingPosition<Now extends Position>(table: Table, now: Now): Now {
  const perBeat = table.at(table.length.sub(1));
  const cell = now.whole
    .mul(perBeat)
    .add(now.fraction.mul(perBeat))
    .floor()
    .clamp(0, CELLS - 1);
  const place = table.length.sub(2 * CELLS + 1).add(cell.mul(2));
  const whole = table.at(place);
  const choose = (moving: Value, still: Value): Value => whole.eq(BUSY).select(moving, still);
  return { ...now, whole: choose(now.whole, whole), fraction: choose(now.fraction, table.at(place.add(1))) };
}
