import { computed, signal } from '@preact/signals';
import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import type { Library, LibraryItem, SavedNode } from '../../patcher/library/library.ts';
import { describeStorageError } from '../storage/database.ts';

/** What the picker needs to know of a saved node. */
export type SavedName = Omit<SavedNode, 'text'>;

type Key = [kind: string, name: string];

interface Schema extends DBSchema {
  names: { key: Key; value: SavedName };
  /** They stand apart so that listing the library reads none of them. */
  texts: { key: Key; value: string };
}

const keyOf = ({ kind, name }: SavedName): Key => [kind, name];

/** The instruments that come with the app, and what the user has saved in this browser. */
export class AppLibrary implements Library {
  readonly saved = signal<readonly SavedName[]>([]);
  readonly #builtIn = signal<readonly LibraryItem[] | undefined>(undefined);
  readonly entries = computed(() => [
    ...this.saved.value.map((saved) => this.#entryOf(saved)),
    ...(this.#builtIn.value ?? []),
  ]);
  /** Tells the app's other tabs of a change. */
  readonly #otherTabs = new BroadcastChannel('inkpatch-library');

  constructor() {
    // With storage blocked there is nothing to list, and saving says why.
    const list = (): unknown => this.#use((database) => this.#list(database)).catch(() => undefined);
    this.#otherTabs.onmessage = list;
    list();
  }

  load(): Promise<void> | undefined {
    if (this.#builtIn.peek()) return undefined;
    return import('../../library/catalogue.ts').then(({ catalogue }) => {
      this.#builtIn.value = catalogue.map((file) => ({ ...file, hasPreview: true }));
    });
  }

  save({ text, ...saved }: SavedNode): Promise<void> {
    return this.#write(saved, text);
  }

  remove(saved: SavedName): Promise<void> {
    return this.#write(saved, undefined);
  }

  async read(saved: SavedName): Promise<string> {
    const text = await this.#use((database) => database.get('texts', keyOf(saved)));
    if (text === undefined) throw new Error(`"${saved.name}" is no longer in your library.`);
    return text;
  }

  #entryOf(saved: SavedName): LibraryItem {
    const { name, kind, title } = saved;
    return {
      name,
      kind,
      group: 'My library',
      description: `Your ${title} preset.`,
      read: () => this.read(saved),
    };
  }

  async #list(database: IDBPDatabase<Schema>): Promise<void> {
    this.saved.value = (await database.getAll('names')).sort((a, b) => a.name.localeCompare(b.name));
  }

  #write(saved: SavedName, text: string | undefined): Promise<void> {
    return this.#use(async (database) => {
      const transaction = database.transaction(['names', 'texts'], 'readwrite');
      const [names, texts, key] = [
        transaction.objectStore('names'),
        transaction.objectStore('texts'),
        keyOf(saved),
      ];
      const writes =
        text === undefined
          ? [names.delete(key), texts.delete(key)]
          : [names.put(saved, key), texts.put(text, key)];
      await Promise.all([...writes, transaction.done]);
      await this.#list(database);
      this.#otherTabs.postMessage(null);
    });
  }

  async #use<Result>(work: (database: IDBPDatabase<Schema>) => Promise<Result>): Promise<Result> {
    let database: IDBPDatabase<Schema> | undefined;
    try {
      database = await openDB<Schema>('inkpatch-library', 1, {
        upgrade(fresh) {
          for (const name of ['names', 'texts'] as const) fresh.createObjectStore(name);
        },
      });
      return await work(database);
    } catch (cause) {
      throw new Error(`Your library cannot be used, because ${describeStorageError(cause)}.`, { cause });
    } finally {
      database?.close();
    }
  }
}
