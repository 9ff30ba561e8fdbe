import { batch, computed, signal } from '@preact/signals';
import type { NodeType } from '../../audio/define-node.ts';
import { EMPTY_PATCH, isPatch } from '../../graph/format.ts';
import type { SvgDocument } from '../../graph/svg/document.ts';
import { parseSvg } from '../../graph/svg/parse.ts';
import { declareUtf8 } from '../../graph/svg/text/encoding.ts';
import { SVG_NAMESPACE } from '../../graph/svg/tree.ts';
import { createEditor, type Editor } from '../editor/index.ts';
import { createPatcher, type PatcherModel } from '../patcher/create-patcher.ts';
import type { Library } from '../patcher/library/library.ts';
import type { Place } from './files/disk.ts';

export const EMPTY_DRAWING = `<svg xmlns="${SVG_NAMESPACE}" viewBox="0 0 800 600">\n</svg>\n`;

/** The open document's name, its autosave key, and its file if it has one. */
export interface Home {
  readonly name: string;
  /** Its key among the autosaved versions. */
  readonly work: string;
  readonly place?: Place;
}

/** The one open document: a patch in the patcher, or a drawing in the plain editor. */
export class Workspace {
  readonly patcher: PatcherModel;
  readonly drawing: Editor;
  readonly isDrawing = signal(false);
  /** Missing until the first document is shown. */
  readonly home = signal<Home | undefined>(undefined);
  readonly editor = computed(() => (this.isDrawing.value ? this.drawing : this.patcher.editor));
  /** The version of the editor's history that the document's file holds. */
  readonly #savedVersion = signal<number | undefined>(undefined);
  readonly #version = signal(0);
  readonly unsaved = computed(
    () => this.home.value !== undefined && this.#version.value !== this.#savedVersion.value,
  );

  constructor(nodes: readonly NodeType[], library: Library) {
    this.patcher = createPatcher({ nodes }, library);
    this.drawing = createEditor({ text: EMPTY_DRAWING });
    for (const { history } of [this.patcher.editor, this.drawing])
      history.subscribe(() => this.#followHistory());
  }

  /** @throws {SvgError} if it is a patch in a newer format or over a limit. The open document then stays. */
  show(document: SvgDocument, home: Home, unsaved = false): void {
    const isDrawing = !isPatch(document);
    const wasAllowed = this.drawing.settings.peek().externalResources;
    batch(() => {
      // The canvas draws as the document loads, so a permission given for the old one must be withdrawn
      // first.
      this.allowRemote(false);
      try {
        this.patcher.load(isDrawing ? parseSvg(EMPTY_PATCH) : document);
      } catch (error) {
        this.allowRemote(wasAllowed);
        throw error;
      }
      this.drawing.load(isDrawing ? document : EMPTY_DRAWING);
      this.isDrawing.value = isDrawing;
      this.home.value = home;
      this.#followHistory();
      this.#savedVersion.value = unsaved ? undefined : this.#version.peek();
    });
  }

  /** The user's permission to fetch from other sites. It holds for one document. */
  allowRemote(allowed: boolean): void {
    this.patcher.editor.configure({ externalResources: allowed });
    this.drawing.configure({ externalResources: allowed });
    this.patcher.links.allowRemote(allowed);
  }

  /** The whole file, with its pictures drawn and its samples embedded. */
  fileText(): string {
    const { patcher, drawing } = this;
    return declareUtf8(this.isDrawing.peek() ? drawing.text() : patcher.text());
  }

  /** Returns what marks the document, as it is now, as saved. Edits made while the file is written stay unsaved. */
  beginSaving(): (home: Home) => void {
    const { history } = this.editor.peek();
    const { version } = history;
    // Otherwise the next edit could join the last one's undo step, and undo would pass the saved state by.
    history.stopMerging();
    return (home) => {
      if (home.work !== this.home.peek()?.work) return;
      batch(() => {
        this.home.value = home;
        this.#savedVersion.value = version;
      });
    };
  }

  #followHistory(): void {
    this.#version.value = this.editor.peek().history.version;
  }
}
