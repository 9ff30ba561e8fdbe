import type { ParamValues } from '../../../graph/node-spec.ts';
import type { TableSource } from '../builder/tables.ts';
import type { Channel } from './channel.ts';
import type { Layout } from './layout.ts';

/** Little enough for the audio thread to take in between two quanta. */
const PIECE_FLOATS = 2 ** 17;

/** Keeps the worklet's tables in step with their nodes. */
export class TableLoader {
  readonly #channel: Channel;
  readonly #sent = new Map<string, Float32Array>();

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  /** Sends what has changed. Returns false if a table has outgrown its block. */
  refresh(tables: readonly TableSource[], params: ParamValues, layout: Layout): boolean {
    return tables.every(({ block, contents }) => {
      const address = layout.find(block.key);
      const data = contents(params);
      if (address === undefined || this.#sent.get(block.key) === data) return true;
      if (data.byteLength + 8 > block.bytes) return false;
      this.#begin(block.key, address, data);
      this.#channel.post({ type: 'load', address: address + 4, data });
      return true;
    });
  }

  /** Fills a new block piece by piece, while the program before plays on. */
  async preload(key: string, address: number, data: Float32Array): Promise<void> {
    this.#begin(key, address, data);
    for (let start = 0; start < data.length; start += PIECE_FLOATS) {
      const piece = {
        type: 'load',
        address: address + 4 + 4 * start,
        data: data.slice(start, start + PIECE_FLOATS),
      } as const;
      if (this.#channel.node && start > 0) await this.#channel.ask(piece);
      else this.#channel.post(piece);
    }
  }

  retain(layout: Layout): void {
    for (const key of this.#sent.keys()) if (!layout.placed.has(key)) this.#sent.delete(key);
  }

  /** The length, and a first entry for an empty table to give. */
  #begin(key: string, address: number, data: Float32Array): void {
    this.#sent.set(key, data);
    this.#channel.post({ type: 'load', address, data: Int32Array.of(data.length, 0) });
  }
}
