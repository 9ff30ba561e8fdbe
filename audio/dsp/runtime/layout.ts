import type { Region } from '../ir.ts';
import { HEAP_START, VECTOR_BYTES } from '../memory-map.ts';

export interface Placed {
  readonly bytes: number;
  readonly address: number;
}

const MAX_BYTES = 2 ** 31 - 2 ** 16;

const aligned = (bytes: number): number => Math.ceil(bytes / VECTOR_BYTES) * VECTOR_BYTES;

/**
 * Where one program's regions are. A region stays where the program before had it, and a new one goes
 * where that program has nothing, since it plays on until this one takes over.
 */
export class Layout {
  readonly placed = new Map<string, Placed>();
  /** The regions that are new, each with the memory whose contents it starts with, if there is any. */
  readonly fresh: {
    readonly region: Region;
    readonly address: number;
    readonly source: Placed | undefined;
  }[] = [];
  /** How far memory has ever been used, and had been before this program. Beyond that, it holds zeros. */
  end: number;
  readonly earlierEnd: number;
  readonly #earlier: ReadonlyMap<string, Placed>;
  readonly #gaps: { start: number; readonly end: number }[] = [];

  constructor(earlier?: Layout) {
    this.#earlier = earlier?.placed ?? new Map();
    this.earlierEnd = earlier?.end ?? HEAP_START;
    this.end = this.earlierEnd;
    // Regions do not overlap, so their starts and their ends can be sorted apart, as plain numbers.
    const [starts, ends] = [new Int32Array(this.#earlier.size), new Int32Array(this.#earlier.size)];
    let count = 0;
    for (const { address, bytes } of this.#earlier.values()) {
      starts[count] = address;
      ends[count++] = address + aligned(bytes);
    }
    ends.sort();
    let start = HEAP_START;
    for (const [index, address] of starts.sort().entries()) {
      if (address > start) this.#gaps.push({ start, end: address });
      start = ends[index] as number;
    }
    this.#gaps.push({ start, end: MAX_BYTES });
  }

  /** Places the region if it has no place yet. */
  readonly addressOf = (region: Region): number => {
    const { key, bytes, copies } = region;
    const known = this.placed.get(key);
    if (known) return known.address;
    const earlier = this.#earlier.get(key);
    const place = earlier?.bytes === bytes ? earlier : { bytes, address: this.#allocate(aligned(bytes)) };
    this.placed.set(key, place);
    if (place !== earlier)
      this.fresh.push({ region, address: place.address, source: earlier ?? this.#earlier.get(copies ?? '') });
    return place.address;
  };

  /** The index of a region's first word, if it has a place. */
  wordOf(key: string): number | undefined {
    const place = this.placed.get(key);
    return place && place.address / 4;
  }

  #allocate(bytes: number): number {
    const gap = this.#gaps.find(({ start, end }) => end - start >= bytes);
    if (!gap) throw new RangeError('The patch needs over 2 GB for its delays and samples.');
    gap.start += bytes;
    this.end = Math.max(this.end, gap.start);
    return gap.start - bytes;
  }
}
