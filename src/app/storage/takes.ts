import { claimed } from './claim.ts';
import type { Connection } from './database.ts';

const piecesOf = (take: number): IDBKeyRange => IDBKeyRange.bound([take, 0], [take, Infinity]);

/**
 * Recordings, written a piece at a time. The browser keeps stored Blobs on disk, so a take of any length
 * costs no memory, and what was written outlasts a killed tab. A take is named by when it began.
 */
export class Takes {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Piece 0 is the file's header. It is written again with each piece, so the take is always a whole file. */
  async append(take: number, index: number, piece: Blob, header: Blob): Promise<void> {
    const { store, done } = (await this.#connection()).transaction('takes', 'readwrite');
    await Promise.all([store.put(header, [take, 0]), store.put(piece, [take, index]), done]);
  }

  async read(take: number): Promise<Blob> {
    return new Blob(await (await this.#connection()).getAll('takes', piecesOf(take)), { type: 'audio/wav' });
  }

  /** Newest first. */
  async list(): Promise<number[]> {
    const keys = await (await this.#connection()).getAllKeys('takes');
    return keys.flatMap(([take, index]) => (index === 0 ? [take] : [])).reverse();
  }

  async remove(take: number): Promise<void> {
    await (await this.#connection()).delete('takes', piecesOf(take));
  }

  /** Removes all but the newest, and those that some tab is still recording. */
  async prune(): Promise<void> {
    const [takes, isClaimed] = await Promise.all([this.list(), claimed()]);
    for (const take of takes.slice(1)) if (!isClaimed(`take ${take}`)) await this.remove(take);
  }
}
