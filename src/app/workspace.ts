import { batch, computed, signal } from '@preact/signals';
import type { NodeType } from '../../audio/define-node.ts';
import { EMPTY_PATCH, isPatch } from '../../graph/format.ts';
import type { SvgDocument } from '../../graph/svg/document.ts';
import { declareUtf8 } from '../../graph/svg/encoding.ts';
import { parseSvg } from '../../graph/svg/parse.ts';
import { SVG_NAMESPACE } from '../../graph/svg/tree.ts';
import { createEditor, type Editor } from '../editor/index.ts';
import { createPatcher, type PatcherModel } from '../patcher/create-patcher.ts';
import type { Place } from './files/disk.ts';

export const EMPTY_DRAWING = `<svg xmlns="${SVG_NAMESPACE}" viewBox="0 0 800 600">\n</svg>\n`;

/** Where the open document belongs. */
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
  readonly #savedRevision = signal<number | undefined>(undefined);
  readonly unsaved = computed(
    () => this.home.value !== undefined && this.editor.value.revision.value !== this.#savedRevision.value,
  );

  constructor(nodes: readonly NodeType[]) {
    this.patcher = createPatcher({ nodes });
    this.drawing = createEditor({ text: EMPTY_DRAWING });
  }

  /** @throws {SvgError} if it is a patch in a newer format or over a limit. The open document then stays. */
  show(document: SvgDocument, home: Home, unsaved = false): void {
    const isDrawing = !isPatch(document);
    const wasAllowed = this.drawing.settings.peek().externalResources;
    batch(() => {
      // The canvas draws as the document loads, so the user's word on the old one must be gone by then.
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
      this.#savedRevision.value = unsaved ? undefined : this.editor.value.revision.value;
    });
  }

  /** The user's word on fetching from other sites. It holds for one document. */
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

  /** Edits made since `revision`, while the file was being written, still count as unsaved. */
  markSaved(home: Home, revision: number): void {
    if (home.work !== this.home.peek()?.work) return;
    batch(() => {
      this.home.value = home;
      this.#savedRevision.value = revision;
    });
  }
}
