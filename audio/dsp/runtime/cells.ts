import type { Cell } from '../builder/wiring.ts';
import { keyOf } from '../netlist.ts';
import type { Change, Fill } from '../worklet/protocol.ts';

export type Timing = Partial<Pick<Change, 'at' | 'glide' | 'hold'>>;

interface Wanted {
  /** By voice. */
  readonly values: number[];
  glide: number;
  /** Whether it starts at zero and glides up, if the next program is the first to have it. */
  rises: boolean;
}

/** What a program's new cells hold at first, and how they move as it takes over. */
export interface FirstValues {
  readonly fills: Fill[];
  readonly changes: Change[];
}

interface Placement {
  readonly cell: Cell;
  readonly address: number;
  /** What the worklet has been told. */
  readonly sent: number[];
}

/** The values of knobs, amounts and controllers, whether or not the running program has a cell for them. */
export class Cells {
  readonly #post: (change: Change) => void;
  readonly #wanted = new Map<string, Map<string, Wanted>>();
  #placements = new Map<string, Placement>();

  constructor(post: (change: Change) => void) {
    this.#post = post;
  }

  set(owner: string, name: string, value: number, timing: Timing = {}, voice = 0): void {
    const named = this.#wanted.get(owner) ?? new Map<string, Wanted>();
    const wanted = named.get(name) ?? { values: [], glide: 0, rises: false };
    this.#wanted.set(owner, named.set(name, wanted));
    wanted.glide = timing.glide ?? 0;
    wanted.rises = false;
    if (wanted.values[voice] === value) return;
    wanted.values[voice] = value;
    const placement = this.#placements.get(keyOf(owner, 'cell', name));
    if (placement) this.#send(placement, voice, value, timing);
  }

  /** For a cell that is yet to come: it glides up from zero in the very frame in which its program starts. */
  rise(owner: string, name: string, value: number, glide: number): void {
    const named = this.#wanted.get(owner) ?? new Map<string, Wanted>();
    this.#wanted.set(owner, named.set(name, { values: [value], glide, rises: true }));
  }

  forget(owner: string): void {
    this.#wanted.delete(owner);
  }

  /** Gives the first values of a program's new cells, and a function to call once that program runs. */
  place(cells: Iterable<Cell>, find: (key: string) => number | undefined): FirstValues & { adopt(): void } {
    const placements = new Map<string, Placement>();
    const first: FirstValues = { fills: [], changes: [] };
    for (const cell of cells) {
      const address = find(cell.key);
      if (address === undefined) continue;
      const sent = this.#placements.get(cell.key)?.sent ?? this.#start(cell, address, first);
      placements.set(cell.key, { cell, address, sent });
    }
    return { ...first, adopt: () => this.#adopt(placements) };
  }

  /** Returns the values that it has added to `first`. */
  #start({ owner, name }: Cell, address: number, { fills, changes }: FirstValues): number[] {
    const { values = [], glide = 0, rises } = this.#wanted.get(owner)?.get(name) ?? {};
    values.forEach((value, voice) => {
      if (rises) changes.push({ type: 'change', cell: address, voice, value, at: 0, glide, hold: 1 });
      else if (value) fills.push([address + 4 * voice, 4, value]);
    });
    return [...values];
  }

  /** Catches up with what was set while the program was on its way. */
  #adopt(placements: Map<string, Placement>): void {
    this.#placements = placements;
    for (const placement of placements.values()) {
      const { owner, name, voices } = placement.cell;
      const { values = [], glide } = this.#wanted.get(owner)?.get(name) ?? {};
      for (let voice = 0; voice < voices; voice++)
        this.#send(placement, voice, values[voice] ?? 0, { glide });
    }
  }

  #send(
    { address, sent }: Placement,
    voice: number,
    value: number,
    { at = 0, glide = 0, hold = 1 }: Timing,
  ): void {
    if ((sent[voice] ?? 0) === value) return;
    sent[voice] = value;
    this.#post({ type: 'change', cell: address, voice, value, at, glide, hold });
  }
}
