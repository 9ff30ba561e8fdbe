import type { ReadonlySignal, Signal } from '@preact/signals';
import type { NodeType } from '../../audio/define-node.ts';
import type { Services } from '../../audio/host.ts';
import type { Display } from '../../audio/panel.ts';
import type { AssetStore } from '../../graph/files/asset-store.ts';
import type { PortRef } from '../../graph/node.ts';
import type { Patch } from '../../graph/patch.ts';
import type { Edit } from '../../graph/svg/document.ts';
import type { Box, Point } from '../../graph/svg/geometry.ts';
import type { SvgElement } from '../../graph/svg/tree.ts';
import type { Editor } from '../editor/index.ts';
import type { FaceFiles } from '../face/files.ts';
import type { MediaLinks } from '../services/media-links.ts';
import type { CableView, Scene } from './canvas/scene.ts';
import type { Library } from './library/library.ts';
import type { Midi } from './play/midi.ts';
import type { Playback } from './play/sound.ts';
import type { TimelineLoader } from './timeline-feature.ts';
import type { TypeLoader } from './types/type-loader.ts';

/** One end of a cable. */
export interface Plug extends PortRef {
  readonly end: 'from' | 'to';
}

/** A cable with one end in the user's hand. */
export interface LooseCable {
  readonly fixed: Plug;
  /** The connector that is being repatched. */
  readonly replaces?: SvgElement;
}

export interface Choice {
  readonly label: string;
  /** Another name to find it by. */
  readonly alias?: string;
  /** Words that find it, but are not shown. The most telling comes first. */
  readonly keywords?: readonly string[];
  /** What it can be set to, such as "sine". These find it too, after all that are named so. */
  readonly settings?: readonly string[];
  readonly detail?: string;
  readonly group?: string;
  readonly color?: string;
  readonly current?: boolean;
  /** Comes after others that match as well. */
  readonly secondary?: boolean;
  choose(): unknown;
  /** Plays a sample of it, until `signal` aborts or it ends. */
  preview?(signal: AbortSignal): Promise<void>;
}

/** What floats over the canvas. Places are in document coordinates. */
export type Popup =
  | {
      readonly kind: 'picker';
      readonly label: string;
      readonly at: Point;
      readonly choices: readonly Choice[];
      /** Takes the place of `choices`, once what they lack has been fetched. */
      readonly allChoices?: Promise<readonly Choice[]>;
      /** The start of the search. Without it there is no search field. */
      readonly query?: string;
    }
  | {
      readonly kind: 'field';
      readonly label: string;
      readonly box: Box;
      readonly text: string;
      /** The text starts out selected, so that typing replaces it. */
      readonly replacing: boolean;
      readonly multiline?: boolean;
      /** Only Enter commits, and it does so even if the text is as it was offered. */
      readonly needsEnter?: boolean;
      /** Returns what is wrong with the text, if it was not taken. */
      commit(text: string): string | undefined;
      /** For when the click that opened the field turns out to be the first of two. */
      reset?(): void;
    }
  | { readonly kind: 'program'; readonly label: string; readonly at: Point; readonly param: PortRef }
  | { readonly kind: 'shortcuts' };

/** What the parts of one patcher share. None of it is saved but the editor's document. */
export interface Workbench {
  readonly editor: Editor;
  readonly patch: Patch<NodeType>;
  readonly typeLoader: TypeLoader;
  /** Missing where the patcher is embedded in another page. */
  readonly library: Library | undefined;
  readonly scene: Scene;
  readonly sound: Playback;
  readonly midi: Midi;
  readonly timeline: TimelineLoader;
  /** While a track is armed, this gets MIDI and the computer's keys too. */
  readonly noteInput: Signal<((data: readonly number[]) => void) | undefined>;
  /** How many patches have been opened. */
  readonly openings: Signal<number>;
  readonly assets: AssetStore;
  readonly links: MediaLinks;
  readonly services: Services;
  readonly files: FaceFiles;
  /** What each node in view showed last. */
  readonly displays: WeakMap<SvgElement, Display>;
  readonly keepOuterCables: Edit;
  readonly faults: ReadonlySignal<Patch['faults']>;
  readonly popup: Signal<Popup | undefined>;
  readonly looseCable: Signal<LooseCable | undefined>;
  /** The cable under the pointer, or the one that a dragged node would drop into. */
  readonly hovered: Signal<CableView | undefined>;
  /** The knob that waits for a MIDI control to move. */
  readonly learning: Signal<PortRef | undefined>;
  /** Whether the wiring is hidden, and the panel shown alone. */
  readonly performing: Signal<boolean>;
  /** The node that should take the keyboard's focus once it is drawn. */
  readonly focus: Signal<SvgElement | undefined>;
}
