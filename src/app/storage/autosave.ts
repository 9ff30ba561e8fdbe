import { computed, effect, type ReadonlySignal } from '@preact/signals';
import { commitTyping } from '../files/commit-typing.ts';
import type { Notices } from '../notices/notices.ts';
import type { Workspace } from '../workspace.ts';
import { describeStorageError } from './database.ts';
import { remember } from './preferences.ts';
import type { Versions } from './versions.ts';

const LEAST_DELAY_MS = 300;
/** A large document is written less often, so that autosave takes this share of the time at most. */
const TIME_SHARE = 0.02;

/** Writes the open document to the browser's store soon after each change. */
export class Autosave {
  readonly #workspace: Workspace;
  readonly #versions: Versions;
  readonly #notices: Notices;
  /** Differs whenever there is something new to write. */
  readonly #state: ReadonlySignal<string>;
  #stored: string;
  #queue: Promise<unknown> = Promise.resolve();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #delay = LEAST_DELAY_MS;
  #hasFailed = false;

  constructor(workspace: Workspace, versions: Versions, notices: Notices) {
    this.#workspace = workspace;
    this.#versions = versions;
    this.#notices = notices;
    const { home, editor, unsaved } = workspace;
    this.#state = computed(() =>
      [home.value?.work, home.value?.name, editor.value.revision.value, unsaved.value].join(),
    );
    this.#stored = this.#state.value;

    effect(() => {
      // A gesture may yet be cancelled, and should not wait for a write.
      if (this.#state.value === this.#stored || editor.value.mode.value !== 'none') return;
      this.#timer ??= setTimeout(() => {
        this.#timer = undefined;
        if (editor.peek().mode.peek() === 'none') this.flush();
      }, this.#delay);
    });
    document.addEventListener('visibilitychange', () => this.flush());
    addEventListener('beforeunload', (event) => {
      commitTyping();
      this.flush();
      if (unsaved.peek() && !this.#isCurrent()) event.preventDefault();
    });
  }

  /** Marks the document, as it is now, as needing no autosave. */
  skip(): void {
    this.#stored = this.#state.peek();
  }

  /** Writes what is new, and tells whether the store has the document as it is now. */
  flush(): Promise<boolean> {
    const writing = this.#queue.then(() => this.#write());
    this.#queue = writing;
    return writing;
  }

  /** The same, and again for any edit that was made while it wrote. */
  async catchUp(): Promise<boolean> {
    while (!this.#isCurrent()) if (!(await this.flush())) return false;
    return true;
  }

  #isCurrent(): boolean {
    return this.#stored === this.#state.peek();
  }

  async #write(): Promise<boolean> {
    const home = this.#workspace.home.peek();
    if (!home || this.#isCurrent()) return true;
    const [state, editor, start] = [this.#state.peek(), this.#workspace.editor.peek(), performance.now()];
    const snapshot = {
      work: home.work,
      name: home.name,
      unsaved: this.#workspace.unsaved.peek(),
      text: editor.text(),
      assets: this.#workspace.patcher.assets.usedBy(editor.document),
    };
    this.#delay = Math.max(LEAST_DELAY_MS, (performance.now() - start) / TIME_SHARE);
    remember('sessionStorage', 'work', home.work);
    try {
      await this.#versions.add(snapshot);
    } catch (error) {
      const text = `Autosave is not working, because ${describeStorageError(error)}. Save to a file to keep your work.`;
      if (!this.#hasFailed) this.#notices.show({ topic: 'autosave', tone: 'error', text });
      this.#hasFailed = true;
      return false;
    }
    this.#stored = state;
    this.#hasFailed = false;
    this.#notices.clear('autosave');
    return true;
  }
}
