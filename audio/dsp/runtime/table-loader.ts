import type { ParamValues } from '../../../graph/node-spec.ts';
import { fits, type TableSource } from '../builder/tables.ts';
import type { Channel } from './channel.ts';
import type { Layout } from './layout.ts';

/** Little enough for the audio thread to take in between two quanta. */
const PIECE_FLOATS = 2 ** 17;

/** Keeps the machine's tables in step with their nodes. */
export class TableLoader {
  readonly #channel: Channel;
  readonly #sent = new Map<string, Float32Array>();

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  /** Sends what has changed. Returns false if a table has outgrown its region. */
  refresh(tables: readonly TableSource[], params: ParamValues, layout: Layout): boolean {
    return tables.every(({ region, contents }) => {
      const word = layout.wordOf(region.key);
      const data = contents(params);
      if (word === undefined || this.#sent.get(region.key) === data) return true;
      if (!fits(data, region)) return false;
      this.#begin(region.key, word, data);
      this.#channel.post({ type: 'load', word: word + 1, data, wakes: true });
      return true;
    });
  }

  /** Fills a new region piece by piece, while the program before plays on. */
  async preload(key: string, word: number, data: Float32Array): Promise<void> {
    this.#begin(key, word, data);
    for (let start = 0; start < data.length; start += PIECE_FLOATS) {
      const piece = {
        type: 'load',
        word: word + 1 + start,
        data: data.slice(start, start + PIECE_FLOATS),
      } as const;
      if (this.#channel.isOpen && start > 0) await this.#channel.ask(piece);
      else this.#channel.post(piece);
    }
  }

  retain(layout: Layout): void {
    for (const key of this.#sent.keys()) if (!layout.placed.has(key)) this.#sent.delete(key);
  }

  /** A table's smallest size in words: its length, and a first entry that an empty table gives. */
  #begin(key: string, word: number, data: Float32Array): void {
    this.#sent.set(key, data);
    this.#channel.post({ type: 'load', word, data: Int32Array.of(data.length, 0) });
  }
}
