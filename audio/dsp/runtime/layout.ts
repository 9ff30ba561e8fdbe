import type { Block } from '../ir.ts';
import { HEAP_START } from '../worklet/protocol.ts';

export interface Placed {
  readonly bytes: number;
  readonly address: number;
}

const ALIGNMENT = 16;
const MAX_BYTES = 2 ** 31 - 2 ** 16;

const aligned = (bytes: number): number => Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;

/**
 * Where one program's blocks are. A block stays where the program before had it, and a new one goes
 * where that program has nothing, since it plays on until this one takes over.
 */
export class Layout {
  readonly placed = new Map<string, Placed>();
  /** The blocks that are new, each with the one whose contents it inherits if its size has changed. */
  readonly fresh: { readonly block: Block; readonly address: number; readonly heir: Placed | undefined }[] =
    [];
  /** How far memory has ever been used, and had been before this program. Beyond that, it holds zeros. */
  end: number;
  readonly earlierEnd: number;
  readonly #earlier: ReadonlyMap<string, Placed>;
  readonly #gaps: { start: number; readonly end: number }[] = [];

  constructor(earlier?: Layout) {
    this.#earlier = earlier?.placed ?? new Map();
    this.earlierEnd = earlier?.end ?? HEAP_START;
    this.end = this.earlierEnd;
    let start = HEAP_START;
    for (const { address, bytes } of [...this.#earlier.values()].sort((a, b) => a.address - b.address)) {
      if (address > start) this.#gaps.push({ start, end: address });
      start = address + aligned(bytes);
    }
    this.#gaps.push({ start, end: MAX_BYTES });
  }

  /** Places the block if it has no place yet. */
  readonly addressOf = (block: Block): number => {
    const known = this.placed.get(block.key);
    if (known) return known.address;
    const heir = this.#earlier.get(block.key);
    const address = heir?.bytes === block.bytes ? heir.address : this.#allocate(aligned(block.bytes));
    this.placed.set(block.key, { bytes: block.bytes, address });
    if (address !== heir?.address) this.fresh.push({ block, address, heir });
    return address;
  };

  find(key: string): number | undefined {
    return this.placed.get(key)?.address;
  }

  #allocate(bytes: number): number {
    const gap = this.#gaps.find(({ start, end }) => end - start >= bytes);
    if (!gap) throw new RangeError('The patch needs over 2 GB for its delays and samples.');
    gap.start += bytes;
    this.end = Math.max(this.end, gap.start);
    return gap.start - bytes;
  }
}
