import { tidyBeats } from '../../graph/song/notation.ts';
import { barAt, beatsInBar, type MetreMap, metreAt, startOfBar } from '../../graph/song/time.ts';

/** In beats. `Auto` follows the zoom, and `Bar` the metre. */
export const SNAPS = {
  Auto: Number.NaN,
  Bar: Number.POSITIVE_INFINITY,
  '1/4': 1,
  '1/8': 1 / 2,
  '1/8 triplet': 1 / 3,
  '1/16': 1 / 4,
  '1/16 triplet': 1 / 6,
  '1/32': 1 / 8,
  Off: 0,
};

export type SnapName = keyof typeof SNAPS;

/** The finest that the pointer places anything. */
export const FINEST = 1 / 96;
const LEAST_CELL_PIXELS = 14;

/** Lines counted from the start of each bar. */
export class Grid {
  readonly metres: MetreMap;
  readonly #step: number;

  constructor(metres: MetreMap, snap: SnapName, zoom: number, finestAuto = 1 / 8) {
    const fitting = Math.max(finestAuto, 2 ** Math.ceil(Math.log2(LEAST_CELL_PIXELS / zoom)));
    this.metres = metres;
    this.#step = snap === 'Auto' ? (fitting > 1 ? SNAPS.Bar : fitting) : SNAPS[snap] || FINEST;
  }

  barBeats(beat: number): number {
    return beatsInBar(metreAt(this.metres, beat));
  }

  stepAt(beat: number): number {
    return Math.min(this.#step, this.barBeats(beat));
  }

  barStart(beat: number): number {
    return startOfBar(this.metres, barAt(this.metres, Math.max(0, beat)));
  }

  floor(beat: number): number {
    const [start, step] = [this.barStart(beat), this.stepAt(beat)];
    return Math.max(0, tidyBeats(start + Math.floor((beat - start) / step + 1e-6) * step));
  }

  /** The first line after a beat. */
  next(beat: number): number {
    return this.floor(this.floor(beat) + this.stepAt(beat));
  }

  nearest(beat: number): number {
    const [before, after] = [this.floor(beat), this.next(beat)];
    return beat - before < after - beat ? before : after;
  }
}
