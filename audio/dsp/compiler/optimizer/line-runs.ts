// In a kernel that goes across frames, the lanes meet a delay line at four places in a row, unless the delay
// moves. One load or store then does the work of four. builder/memory.ts has the layout that this relies on.
import { bitwise, integer, type Op, op, type Region, shuffle } from '../../ir.ts';
import { LANES, VECTOR_BYTES } from '../../memory-map.ts';

/** The operations that make an address in a ring out of the frame's number. */
const RING_CODES = new Set<Op['code']>(['iadd', 'isub', 'shift', 'and']);

export class LineRuns {
  readonly #varying: ReadonlySet<Op>;
  readonly #formOf: (each: Op) => Op;
  /** By line: the registers that have been loaded from it, by how far back they are and after which write. */
  readonly #loaded = new Map<Region, Map<string, Op>>();

  /** `formOf` gives an operation's form for four frames. */
  constructor(varying: ReadonlySet<Op>, formOf: (each: Op) => Op) {
    this.#varying = varying;
    this.#formOf = formOf;
  }

  /** Whether it is a gather or a scatter that `rewrite` can take. */
  isRun(access: Op): boolean {
    const { code, region, args } = access;
    if ((code !== 'gather' && code !== 'scatter') || region?.kind !== 'line' || !this.#followsHead(args[0]))
      return false;
    if (code === 'scatter' || fixedDelayOf(access) !== undefined) return true;
    // It may run past the ring's end, so any write that it follows has to be the one that goes there.
    return region.overlaps === true && args[1]?.value !== 0;
  }

  rewrite(access: Op): Op {
    const { code, region, value } = access;
    const args = access.args.map(this.#formOf);
    if (code === 'scatter') return op('scatterRun', args, access);
    const delay = fixedDelayOf(access);
    if (delay === undefined) return op('gatherRun', args, { region, value: LANES * value });
    // Whole registers are loaded just as they were stored. They never wrap, and need not wait for a recent store.
    const [back, rest] = [Math.floor(delay / LANES), delay % LANES];
    const newer = this.#register(access, back);
    if (rest === 0) return newer;
    const lanes = [0, 1, 2, 3].map((lane) => LANES - rest + lane);
    return shuffle(this.#register(access, back + 1), newer, lanes);
  }

  #register({ region, args: [address, ...order] }: Op, back: number): Op {
    const loaded = this.#loaded.get(region as Region) ?? new Map<string, Op>();
    this.#loaded.set(region as Region, loaded);
    const key = `${back} ${order.length}`;
    if (!loaded.has(key)) {
      const { start, head, wrap } = partsOf(address);
      const place = bitwise('isub', this.#formOf(head as Op), integer(back * VECTOR_BYTES));
      const slot = bitwise('iadd', start as Op, bitwise('and', place, wrap as Op));
      loaded.set(key, op('gatherRun', [slot, ...order.map(this.#formOf)], { region }));
    }
    return loaded.get(key) as Op;
  }

  /** Whether all that varies in it is the frame's number. */
  #followsHead(each: Op | undefined): boolean {
    if (!each || each.code === 'offset' || !this.#varying.has(each)) return each !== undefined;
    return RING_CODES.has(each.code) && each.args.every((arg) => this.#followsHead(arg));
  }
}

/** An address in a ring is `start + ((head − 4 × delay) & wrap)`. */
function partsOf(address: Op | undefined): Record<'start' | 'head' | 'delay' | 'wrap', Op | undefined> {
  const [start, wrapped] = address?.args ?? [];
  const [place, wrap] = wrapped?.args ?? [];
  const [head, bytes] = place?.args ?? [];
  return { start, head, delay: bytes?.args[0], wrap };
}

/** Of a gather: its delay in frames, if that is known while compiling. */
function fixedDelayOf({ args, value }: Op): number | undefined {
  const { delay } = partsOf(args[0]);
  return delay?.code === 'integer' ? delay.value - value : undefined;
}
