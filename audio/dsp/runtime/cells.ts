import type { Cell } from '../builder/wiring.ts';
import type { CellChange, ProgramSpec } from '../runner/program-spec.ts';

export type ChangeTiming = Partial<Pick<CellChange, 'at' | 'glide' | 'hold'>>;

interface Placement {
  readonly voices: number;
  readonly word: number;
  /** What the machine has been told, by voice. */
  readonly sent: number[];
}

interface Entry {
  /** By voice. */
  readonly values: number[];
  glide: number;
  /** Whether it waits for the next program, and then moves in the very frame in which that starts. */
  waits: boolean;
  /** Where the cell is in the program that plays, and in the one that is about to take over. */
  placement: Placement | undefined;
  upcoming: Placement | undefined;
}

/** The values of knobs, amounts and controllers, whether or not the playing program has a cell for them. */
export class Cells {
  readonly #post: (change: CellChange) => void;
  readonly #entries = new Map<string, Map<string, Entry>>();
  #placed: readonly Entry[] = [];

  constructor(post: (change: CellChange) => void) {
    this.#post = post;
  }

  set(owner: string, name: string, value: number, timing: ChangeTiming = {}, voice = 0): void {
    const entry = this.#entry(owner, name);
    entry.glide = timing.glide ?? 0;
    entry.waits = false;
    entry.values[voice] = value;
    if (entry.placement) this.#send(entry.placement, voice, value, timing);
  }

  /** Sets a mono cell in the frame in which the next program starts. One that is new then starts from zero. */
  setWithProgram(owner: string, name: string, value: number, glide: number): void {
    Object.assign(this.#entry(owner, name), { glide, waits: true }).values[0] = value;
  }

  /** Drops an owner's values. Its cells keep sounding as they are for as long as a program has them. */
  forget(owner: string): void {
    this.#entries.delete(owner);
  }

  /** Gives the first values of a program's cells, and a function to call once that program plays. */
  place(
    cells: Iterable<Cell>,
    wordOf: (key: string) => number | undefined,
  ): Pick<ProgramSpec, 'presets' | 'changes'> & { adopt(): void } {
    const [presets, changes, placed]: [number[], CellChange[], Set<Entry>] = [[], [], new Set()];
    for (const { key, owner, name, voices } of cells) {
      const [word, entry] = [wordOf(key), this.#entry(owner, name)];
      if (word === undefined || placed.has(entry)) continue;
      placed.add(entry);
      const { values, glide, waits, placement } = entry;
      const isNew = placement?.word !== word;
      entry.upcoming = isNew || waits ? { voices, word, sent: [...values] } : placement;
      if (waits) changes.push({ cell: word, voices, voice: 0, value: values[0] ?? 0, at: 0, glide, hold: 1 });
      else if (isNew)
        values.forEach((value, voice) => void (value !== 0 && presets.push(word, voices, voice, value)));
    }
    return { presets: Float64Array.from(presets), changes, adopt: () => this.#adopt([...placed]) };
  }

  #entry(owner: string, name: string): Entry {
    let named = this.#entries.get(owner);
    if (!named) {
      named = new Map();
      this.#entries.set(owner, named);
    }
    let entry = named.get(name);
    if (!entry) {
      entry = { values: [], glide: 0, waits: false, placement: undefined, upcoming: undefined };
      named.set(name, entry);
    }
    return entry;
  }

  /** Catches up with what was set while the program was on its way. */
  #adopt(placed: readonly Entry[]): void {
    for (const entry of this.#placed) entry.placement = undefined;
    this.#placed = placed;
    for (const entry of placed) {
      const { values, glide, upcoming } = entry;
      entry.placement = upcoming;
      entry.waits = false;
      for (let voice = 0; upcoming && voice < upcoming.voices; voice++)
        this.#send(upcoming, voice, values[voice] ?? 0, { glide });
    }
  }

  #send(
    { word, voices, sent }: Placement,
    voice: number,
    value: number,
    { at = 0, glide = 0, hold = 1 }: ChangeTiming,
  ): void {
    if ((sent[voice] ?? 0) === value) return;
    sent[voice] = value;
    this.#post({ cell: word, voices, voice, value, at, glide, hold });
  }
}
