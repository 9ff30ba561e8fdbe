import { lstat, mkdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  digestOf,
  MANIFEST,
  type Manifest,
  readManifest,
  withManifest,
} from '../../../audio/export/manifest.ts';
import type { Exported } from '../../../audio/export/target.ts';
import { reasonOf, UsageError } from '../failure.ts';

const cannotWrite = (path: string, reason: string): UsageError =>
  new UsageError(`Cannot write ${path}: ${reason}.`);

const NOT_OURS = 'it is there already, and no export wrote it. Move it away, or choose another folder';
const EDITED = 'it has been changed since it was exported. Move it away, or choose another folder';

/** Gives nothing if there is no such file. A link or a folder is never one of ours. */
async function contentsOf(path: string): Promise<Buffer | undefined> {
  const found = await lstat(path).catch(() => undefined);
  if (found && !found.isFile()) throw cannotWrite(path, NOT_OURS);
  try {
    return found && (await readFile(path));
  } catch (error) {
    throw cannotWrite(path, reasonOf(error));
  }
}

/** Where an export goes. It replaces only what an earlier export wrote, and nobody has changed since. */
export class ExportFolder {
  readonly #path: string;
  readonly #earlier: Manifest | undefined;

  private constructor(path: string, earlier: Manifest | undefined) {
    this.#path = path;
    this.#earlier = earlier;
  }

  static async open(path: string): Promise<ExportFolder> {
    const found = await stat(path).catch(() => undefined);
    if (found && !found.isDirectory()) throw cannotWrite(path, 'it is not a folder');
    const text = (await contentsOf(join(path, MANIFEST)))?.toString();
    const earlier = text === undefined ? undefined : readManifest(text);
    if (text !== undefined && !earlier) throw cannotWrite(join(path, MANIFEST), NOT_OURS);
    return new ExportFolder(path, earlier);
  }

  get parameterOrder(): readonly string[] | undefined {
    return this.#earlier?.parameterOrder;
  }

  /** Writes all or nothing. A file that stays the same is left alone, so that `make` need not build it again. */
  async write(exported: Exported): Promise<void> {
    const changes: { path: string; draft: string; bytes: Uint8Array }[] = [];
    for (const [name, bytes] of withManifest(exported, this.#earlier)) {
      const path = join(this.#path, name);
      const present = await contentsOf(path);
      if (present?.equals(bytes)) continue;
      const written = this.#earlier?.files[name];
      if (present && name !== MANIFEST && digestOf(present) !== written)
        throw cannotWrite(path, written ? EDITED : NOT_OURS);
      changes.push({ path, draft: `${path}.${process.pid}.part`, bytes });
    }
    const drafts: string[] = [];
    try {
      await mkdir(this.#path, { recursive: true });
      for (const { draft, bytes } of changes) {
        drafts.push(draft);
        await writeFile(draft, bytes);
      }
      for (const { draft, path } of changes) await rename(draft, path);
    } catch (error) {
      for (const draft of drafts) await rm(draft, { force: true });
      throw cannotWrite(this.#path, reasonOf(error));
    }
  }
}
