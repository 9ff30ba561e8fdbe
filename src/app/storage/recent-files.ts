import type { Place } from '../files/disk.ts';
import type { Connection, RecentFile } from './database.ts';

const FILES_KEPT = 8;

/** The files that were opened or saved through handles. It is a convenience, so a failure gives an empty list. */
export class RecentFiles {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  async list(): Promise<FileSystemFileHandle[]> {
    return (await this.#entries()).map(({ handle }) => handle);
  }

  /** The file that an autosaved document belongs to. */
  async placeOf(work: string): Promise<Place | undefined> {
    return (await this.#entries()).find((entry) => entry.work === work);
  }

  async add({ handle, modified }: Place, work: string): Promise<void> {
    try {
      const database = await this.#connection();
      let kept = 1;
      for (const entry of await this.#entries()) {
        const isSame = await entry.handle.isSameEntry(handle);
        if (isSame || ++kept > FILES_KEPT) await database.delete('recent', entry.time);
      }
      const time = Date.now();
      await database.put('recent', { handle, modified, work, time }, time);
    } catch {
      // Autosave reports a store that is full or blocked.
    }
  }

  async #entries(): Promise<RecentFile[]> {
    const entries = await this.#connection().then(
      (database) => database.getAll('recent'),
      () => [],
    );
    return entries.sort((a, b) => b.time - a.time);
  }
}
