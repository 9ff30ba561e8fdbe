// A take of sound is too big to put in the document as it grows, so its pieces wait in the browser's store.
import { type DBSchema, type IDBPDatabase, openDB } from 'idb';

/** A stretch of a take that was played without a jump. */
export interface TakePass {
  readonly beat: number;
  /** From the start of the file. */
  readonly seconds: number;
}

export interface TakePiece {
  /** Packed as in a WAV file. */
  readonly samples: Blob;
  /** These three describe the whole take so far. */
  readonly frames: number;
  readonly channelCount: number;
  readonly passes: readonly TakePass[];
  readonly sampleRate: number;
}

interface Schema extends DBSchema {
  pieces: { key: [take: string, frames: number]; value: TakePiece };
}

async function using<Result>(work: (database: IDBPDatabase<Schema>) => Promise<Result>): Promise<Result> {
  const database = await openDB<Schema>('inkpatch-takes', 1, {
    upgrade: (fresh) => void fresh.createObjectStore('pieces'),
  });
  return work(database).finally(() => database.close());
}

const rangeOf = (take: string): IDBKeyRange => IDBKeyRange.bound([take, 0], [take, Number.POSITIVE_INFINITY]);

export const journal = {
  append: (take: string, piece: TakePiece): Promise<unknown> =>
    using((database) => database.put('pieces', piece, [take, piece.frames])),
  read: (take: string): Promise<TakePiece[]> => using((database) => database.getAll('pieces', rangeOf(take))),
  remove: (take: string): Promise<void> => using((database) => database.delete('pieces', rangeOf(take))),
};
