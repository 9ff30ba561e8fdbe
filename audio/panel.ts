import type { Figure } from '../drawing/figure.ts';
import type { PatchNode } from '../graph/node.ts';
import type { ParamValues } from '../graph/node-spec.ts';
import type { Patch } from '../graph/patch.ts';
import type { Box, Point } from '../graph/svg/geometry.ts';
import type { Transaction } from '../graph/svg/transaction.ts';

/** What a playing node shows of itself, as of the last screen frame. */
export interface Display {
  readonly sampleRate: number;
  /** Named readings, such as a playhead or a meter's peak: one number for each voice or channel. */
  readonly values: Readonly<Record<string, ArrayLike<number>>>;
  /** Named runs of recent samples, oldest first. */
  readonly traces: Readonly<Record<string, Float32Array>>;
  /** A video's current frame, as a data URL. */
  readonly picture?: string;
}

/** Something that a player does, which is heard but not saved. */
export type Message =
  | { readonly type: 'midi'; readonly data: ArrayLike<number>; readonly device?: string }
  | { readonly type: 'set'; readonly name: string; readonly value: number }
  | { readonly type: 'panic' };

export interface PanelView<Values = ParamValues> {
  readonly width: number;
  readonly height: number;
  readonly params: Values;
  /** For `animate` and for a control's handlers, while the sound plays. `draw` never has it. */
  readonly display?: Display;
  /** The samples of the node's audio file, once they are decoded. */
  readonly samples?: Float32Array;
}

export interface PanelActions<Values = ParamValues> {
  /** Edits the patch. All that one press and drag sets is one undo step. */
  set(values: Partial<Values>): void;
  /** Edits the rest of the patch, as part of the same undo step. `node` is the panel's own. */
  edit(change: (transaction: Transaction, patch: Patch, node: PatchNode) => void): void;
  send(message: Message): void;
}

/** A part of a panel that takes the pointer and the keyboard. Points are in the panel's coordinates. */
export interface PanelControl<Values = ParamValues> {
  /** Its name for screen readers. */
  readonly label: string;
  /** Its state for screen readers: on or off, or a value in words. */
  readonly state?: boolean | string;
  readonly box: Box;
  /** Enter and Space press its centre. */
  press?(actions: PanelActions<Values>, point: Point): void;
  /** The pointer moves after a press, maybe outside the box. */
  drag?(actions: PanelActions<Values>, point: Point): void;
  release?(actions: PanelActions<Values>): void;
  /** Dragging off it releases it and presses the control under the pointer, as across keys or steps. */
  readonly glides?: boolean;
  /** Plus and minus keys. */
  step?(actions: PanelActions<Values>, direction: 1 | -1): void;
}

/**
 * A type's own part of its face, above its knobs. Shapes take their colours from the theme by class:
 * `ink-well` (a recessed ground), `ink-cell` and `ink-on` (a step that is off, on), `ink-mark` (a
 * playhead), `ink-rule` (a faint line), `ink-trace` (a line in the node's colour), `ink-area` (a wash
 * of it), `ink-ivory` and `ink-ebony` (keys), `ink-hot` (clipping), `ink-text` and `ink-small`.
 */
export interface Panel<Values = ParamValues> {
  /** The least width. It gets more if the face is wider. */
  readonly width?: number;
  readonly height: number | ((params: Values) => number);
  /** It lies between the names of the inputs and the outputs, which are 22 apart, and not under them. */
  readonly between?: boolean;
  /** What follows from the parameters. It is saved in the picture. */
  draw(view: PanelView<Values>): Figure[];
  /** Drawn over that on each frame, while the node plays and is in view. */
  animate?(view: PanelView<Values> & { readonly display: Display }): Figure[];
  /** A picture of the whole patch's doing, which the saved file has under its nodes. */
  overview?(patch: Patch, width: number): { readonly figure: Figure; readonly height: number } | undefined;
  /** Later controls lie over earlier ones. */
  controls?(view: PanelView<Values>): PanelControl<Values>[];
}
