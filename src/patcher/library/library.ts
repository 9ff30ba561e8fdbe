import type { ReadonlySignal } from '@preact/signals';

/** An instrument, an effect or a preset. Each is one node in a patch file, and is copied into the open patch. */
export interface LibraryItem {
  readonly name: string;
  /** The heading that the picker shows beside it. */
  readonly group: string;
  readonly description?: string;
  readonly keywords?: readonly string[];
  /** For one that the user saved: the kind of node that it is a preset for. See `kindOf`. */
  readonly kind?: string;
  /** For one that comes with the app: `instrument`, `kit` or `effect`. */
  readonly role?: string;
  /** Its file plays a phrase by itself. */
  readonly hasPreview?: boolean;
  read(): Promise<string>;
}

/** A node that the user has saved under a name. */
export interface SavedNode {
  readonly name: string;
  readonly kind: string;
  /** The name of its type, for people. */
  readonly title: string;
  /** A patch file that holds the node alone, with the sound files that it uses. */
  readonly text: string;
}

/** What the page around a patcher offers it to choose from. */
export interface Library {
  readonly entries: ReadonlySignal<readonly LibraryItem[]>;
  /** Fetches the entries that are still missing, if any are. */
  load?(): Promise<void> | undefined;
  /** It takes the place of one with the same name and kind. */
  save(node: SavedNode): Promise<void>;
}
