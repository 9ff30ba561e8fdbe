import type { NodeType } from '../../audio/define-node.ts';
import type { Engine } from '../../audio/engine.ts';
import type { Message } from '../../audio/panel.ts';
import type { PortRef } from '../../graph/node.ts';
import type { ParamValue } from '../../graph/node-spec.ts';
import type { Patch } from '../../graph/patch.ts';
import type { Edit } from '../../graph/svg/document.ts';
import type { FaceFiles } from '../face/files.ts';

/** What a panel plays. The patcher and `<ink-patch>` each give one. */
export interface Instrument {
  readonly patch: Patch<NodeType>;
  readonly files: FaceFiles;
  /** Calls `listener` now and whenever the sound starts or stops. Returns a function that ends this. */
  watchEngine(listener: (engine: Engine | undefined) => void): () => void;
  set(param: PortRef, value: ParamValue): void;
  edit(edit: Edit): void;
  send(node: string, message: Message): void;
  /** A key or a pad is about to be pressed, so the sound should start if it has not. */
  wake(): void;
  /** A hand has come to a control. Returns true to keep the press from it, as MIDI learn does. */
  intercept?(param: PortRef): boolean;
  /** The hand has let go. */
  release(): void;
  /** A trusted URL for a picture that the patch embeds. */
  pictureUrl(href: string): string | undefined;
}
