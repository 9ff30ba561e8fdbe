import type { DocumentSource } from '../../../graph/files/read-document.ts';
import { typeNamesIn } from '../../../graph/node.ts';
import type { Notices, Task } from '../notices/notices.ts';
import type { Autosave } from '../storage/autosave.ts';
import { claim } from '../storage/claim.ts';
import { randomKey, type Version } from '../storage/database.ts';
import type { RecentFiles } from '../storage/recent-files.ts';
import type { Versions } from '../storage/versions.ts';
import type { Home, Workspace } from '../workspace.ts';
import { askPermission, type ChosenFile } from './disk.ts';
import { importDocument, summaryOf } from './imports.ts';

interface Found extends Pick<Home, 'place'> {
  readonly source: DocumentSource;
  /** The key of an autosaved document to resume, unless another tab has that open. */
  readonly work?: string;
  readonly unsaved?: boolean;
  readonly soundfont?: File;
}

export interface OpenerParts {
  readonly workspace: Workspace;
  readonly autosave: Autosave;
  readonly notices: Notices;
  readonly versions: Versions;
  readonly recent: RecentFiles;
}

/**
 * Every way to replace the open document. The latest request wins, a refusal leaves the document as it
 * was, and unsaved work is never dropped without a word. Each tells whether it opened.
 */
export class Opener {
  readonly #parts: OpenerParts;
  #releaseWork: (() => void) | undefined;
  #latest: Promise<unknown> | undefined;

  constructor(parts: OpenerParts) {
    this.#parts = parts;
  }

  /** Whether there is still no document, once all requests so far are through. */
  async isEmpty(): Promise<boolean> {
    const awaited = this.#latest;
    await awaited;
    return awaited === this.#latest ? this.#parts.workspace.home.peek() === undefined : this.isEmpty();
  }

  open(name: string, text: string): Promise<boolean> {
    return this.#replace(name, async () => ({ source: text }));
  }

  openFile(chosen: ChosenFile, soundfont?: File): Promise<boolean> {
    return this.#replace(chosen.file.name, async () => ({ ...fromDisk(chosen), soundfont }));
  }

  openRecent(handle: FileSystemFileHandle): Promise<boolean> {
    return this.#replace(handle.name, async () => {
      await askPermission(handle, 'read');
      return fromDisk({ file: await handle.getFile(), handle });
    });
  }

  fetch(address: string): Promise<boolean> {
    return this.#replace(nameInAddress(address), async ({ signal }) => {
      const response = await fetch(address, { signal });
      if (!response.ok) throw new Error(`The server answered ${response.status}.`);
      return { source: await response.blob() };
    });
  }

  /** Goes on from a document's newest version. An older one becomes a document of its own, with no file. */
  restore(version: Version, isNewest: boolean): Promise<boolean> {
    const { versions, recent, workspace } = this.#parts;
    return this.#replace(version.name, async (task) => {
      const { text: source, assets, work, unsaved } = await versions.read(version);
      for (const { blob, name } of assets) await workspace.patcher.assets.add(blob, { ...task, name });
      return isNewest
        ? { source, work, unsaved, place: await recent.placeOf(work) }
        : { source, unsaved: true };
    });
  }

  async #replace(name: string, find: (task: Task) => Promise<Found>): Promise<boolean> {
    const { notices, workspace, recent } = this.#parts;
    const words = { topic: 'open', doing: `Opening "${name}"…`, failed: `"${name}" was not opened.` };
    const opening = notices.run(words, async (task) => {
      const { source, place: found, unsaved, soundfont, work: wanted } = await find(task);
      const { document, isImported, warnings } = await importDocument(source, soundfont);
      // Save must never write a patch over the MIDI file that it was made from.
      const [place, shownName] = isImported
        ? [undefined, name.replace(/(\.[^.]*)?$/, '.svg')]
        : [found, name];
      // If a type cannot be fetched, the patch still opens, and the patcher says what is missing.
      await Promise.allSettled([workspace.patcher.typeLoader.load(typeNamesIn(document))]);
      const resumed = wanted === undefined ? undefined : await claim(wanted);
      const work = (resumed && wanted) || randomKey();
      const release = resumed ?? (await claim(work));
      try {
        const announce = await this.#putAway(task);
        if (!announce) return false;
        workspace.show(document, { name: shownName, work, place }, unsaved);
        if (warnings.length > 0)
          notices.show({ topic: 'import', tone: 'note', text: `"${name}": ${summaryOf(warnings)}` });
        else notices.clear('import');
        announce();
      } finally {
        const isShown = workspace.home.peek()?.work === work;
        (isShown ? this.#releaseWork : release)?.();
        if (isShown) this.#releaseWork = release;
      }
      if (place) recent.add(place, work);
      return true;
    });
    this.#latest = opening;
    return (await opening) ?? false;
  }

  /**
   * Autosaves the open document before it is replaced. Returns a function that tells the user where it went,
   * or nothing if autosave failed and they chose to stay.
   */
  async #putAway({ signal }: Task): Promise<(() => void) | undefined> {
    const { notices, workspace, autosave } = this.#parts;
    const isKept = !workspace.unsaved.peek() || (await autosave.catchUp());
    signal.throwIfAborted();
    const home = workspace.home.peek();
    if (!home || !workspace.unsaved.peek()) return () => notices.clear('left');
    if (!isKept) {
      const question = `"${home.name}" has unsaved changes, and autosave is not working. Discard them?`;
      return confirm(question) ? () => notices.clear('left') : undefined;
    }
    return () => {
      notices.show({
        topic: 'left',
        tone: 'note',
        text: `Your unsaved changes to "${home.name}" are kept under File, in Autosaved versions.`,
        actions: [{ label: 'Go back', run: () => this.#resume(home.work) }],
      });
      // Once the user is at work on the new document, the notice is only in the way.
      const stop = workspace.editor.peek().document.subscribe(() => {
        stop();
        notices.clear('left');
      });
    };
  }

  async #resume(work: string): Promise<void> {
    const newest = (await this.#parts.versions.list()).find((version) => version.work === work);
    if (newest) await this.restore(newest, true);
  }
}

const fromDisk = ({ file, handle }: ChosenFile): Found => ({
  source: file,
  place: handle && { handle, modified: file.lastModified },
});

export const nameInAddress = (address: string): string => decodeURIComponent(address.replace(/.*\//, ''));
