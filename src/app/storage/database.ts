import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import type { Place } from '../files/disk.ts';

/** One autosaved state of a document. */
export interface Version {
  readonly key: string;
  /** Identifies the document. All its versions share this key, which is made when it is opened. */
  readonly work: string;
  readonly name: string;
  readonly time: number;
  /** Whether it holds changes that are in no file. */
  readonly unsaved: boolean;
  readonly assets: readonly { readonly id: string; readonly name: string }[];
}

export interface RecentFile extends Place {
  readonly work: string;
  readonly time: number;
}

interface Schema extends DBSchema {
  versions: { key: string; value: Version };
  /** By version. They stand apart so that listing versions reads none of them. */
  texts: { key: string; value: string };
  assets: { key: string; value: Blob };
  /** By time. */
  recent: { key: number; value: RecentFile };
  /** Pieces of recordings, by when the take began and their place in it. */
  takes: { key: [number, number]; value: Blob };
}

export type Database = IDBPDatabase<Schema>;

/** Opens the database when it is first needed, and again after a failure or once the browser has closed it. */
export type Connection = () => Promise<Database>;

export function connect(): Connection {
  let opening: Promise<Database> | undefined;
  const forget = (): void => {
    opening = undefined;
  };
  const open = async (): Promise<Database> => {
    const database = await openDB<Schema>('inkpatch', 1, {
      upgrade(fresh) {
        fresh.createObjectStore('versions', { keyPath: 'key' });
        for (const name of ['texts', 'assets', 'recent', 'takes'] as const) fresh.createObjectStore(name);
      },
      blocking() {
        database.close();
        forget();
      },
      terminated: forget,
    });
    return database;
  };
  return () => {
    opening ??= open();
    opening.catch(forget);
    return opening;
  };
}

export const describeStorageError = (error: unknown): string =>
  error instanceof DOMException && error.name === 'QuotaExceededError'
    ? "the browser's storage is full"
    : "the browser's storage is blocked";

export const randomKey = (): string => crypto.getRandomValues(new BigUint64Array(1)).join();
