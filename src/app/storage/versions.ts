import { groupBy } from '../../../common/collections.ts';
import type { Asset } from '../../../graph/files/asset.ts';
import { type Connection, randomKey, type Version } from './database.ts';

const VERSIONS_KEPT = 5;
const VERSION_GAP_MS = 60_000;
const WORKS_KEPT = 10;

const STORES = ['versions', 'texts', 'assets'] as const;

export interface Snapshot extends Pick<Version, 'work' | 'name' | 'unsaved'> {
  /** Without its embedded files. */
  readonly text: string;
  readonly assets: readonly Pick<Asset, 'id' | 'name' | 'blob'>[];
}

const newestFirst = (versions: readonly Version[]): Version[] => versions.toSorted((a, b) => b.time - a.time);

/**
 * Each of the latest documents keeps its newest version and a few from earlier minutes. The newest
 * version of a document with unsaved changes is kept however old it is.
 */
export function versionsToKeep(versions: readonly Version[]): Version[] {
  const works = [...groupBy(newestFirst(versions), ({ work }) => work).values()];
  return works.flatMap((history, age) => {
    if (age >= WORKS_KEPT) return history.slice(0, history[0]?.unsaved ? 1 : 0);
    const spaced: Version[] = [];
    for (const version of history.toReversed()) {
      const previous = spaced[0]?.time ?? -Infinity;
      if (version === history[0] || version.time - previous >= VERSION_GAP_MS) spaced.unshift(version);
    }
    return spaced.slice(0, VERSIONS_KEPT);
  });
}

/** The autosaved versions of all tabs. Each embedded file is written once, whatever names it. */
export class Versions {
  readonly #connection: Connection;
  #lastTime = 0;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  async list(): Promise<Version[]> {
    return newestFirst(await (await this.#connection()).getAll('versions'));
  }

  async read({ key, assets, ...version }: Version): Promise<Snapshot> {
    const database = await this.#connection();
    const text = await database.get('texts', key);
    if (text === undefined) throw new Error('That version is no longer kept.');
    const blobs = await Promise.all(assets.map(({ id }) => database.get('assets', id)));
    const found = assets.flatMap((asset, index) => (blobs[index] ? { ...asset, blob: blobs[index] } : []));
    return { ...version, text, assets: found };
  }

  async add({ text, assets, ...about }: Snapshot): Promise<void> {
    this.#lastTime = Math.max(Date.now(), this.#lastTime + 1);
    const version: Version = {
      ...about,
      key: randomKey(),
      time: this.#lastTime,
      assets: assets.map(({ id, name }) => ({ id, name })),
    };
    await this.#change((versions) => versionsToKeep([...versions, version]), { version, text, assets });
  }

  async remove(work: string): Promise<void> {
    await this.#change((versions) => versions.filter((version) => version.work !== work));
  }

  /** One transaction, so that a tab that dies or another that writes never leaves a version in part. */
  async #change(
    choose: (versions: Version[]) => Version[],
    added?: Pick<Snapshot, 'text' | 'assets'> & { version: Version },
  ): Promise<void> {
    const transaction = (await this.#connection()).transaction(STORES, 'readwrite');
    const versions = transaction.objectStore('versions');
    const texts = transaction.objectStore('texts');
    const blobs = transaction.objectStore('assets');

    const write = async (): Promise<void> => {
      const [before, storedIds] = await Promise.all([versions.getAll(), blobs.getAllKeys()]);
      const kept = new Set(choose(before));
      const usedIds = new Set([...kept].flatMap(({ assets }) => assets.map(({ id }) => id)));
      for (const id of storedIds) if (!usedIds.has(id)) await blobs.delete(id);
      for (const { key } of before.filter((version) => !kept.has(version))) {
        await Promise.all([versions.delete(key), texts.delete(key)]);
      }
      if (!added) return;
      for (const { id, blob } of added.assets) if (!storedIds.includes(id)) await blobs.put(blob, id);
      await texts.put(added.text, added.version.key);
      await versions.put(added.version);
    };
    const abort = (error: unknown): never => {
      if (!transaction.error) transaction.abort();
      throw error;
    };
    await Promise.all([write().catch(abort), transaction.done]);
  }
}
