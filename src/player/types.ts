import type { NodeType } from '../../audio/define-node.ts';
import type { FaultReport } from '../../graph/fault.ts';
import type { ParamValue } from '../../graph/node-spec.ts';

export interface LoadOptions {
  /** Node types to use beside the built-in ones. */
  readonly nodes?: readonly NodeType[];
  /** Your context to play in, which the player never suspends or closes. Left out, it makes its own. */
  readonly context?: AudioContext;
  /** Where the sound goes, in place of the speakers. Its context is then the player's. */
  readonly destination?: AudioNode;
  /** The address that names in `media` nodes are relative to. The default is the page's. */
  readonly baseUrl?: string;
  /** What the patch may do beyond making sound. It may do none of it by default. */
  readonly allow?: readonly ('microphone' | 'remote-media')[];
}

export interface RenderOptions extends Pick<LoadOptions, 'nodes'> {
  /** An exact length. Left out, a song renders to its end and its tails, and any other patch for 10. */
  readonly seconds?: number;
  /** The second at which the render starts. The default is 0. */
  readonly from?: number;
  /** In place of `seconds`: the second at which the song stops. Its tails follow. */
  readonly until?: number;
  /** The id of a track, for its stem: the other tracks are muted, and the length is that of the mix. */
  readonly track?: string;
  /** The default is 48,000. */
  readonly sampleRate?: number;
  readonly signal?: AbortSignal;
  /** Gets the share that is done, from 0 to 1. */
  onProgress?(done: number): void;
  /** Hears of each fault. The rest of the patch is rendered. */
  onFault?(fault: FaultReport): void;
}

/** A stretch of a render. Its arrays are of one length, and are yours to keep. */
export type StereoBlock = readonly [left: Float32Array, right: Float32Array];

export interface NoteOptions {
  /** The id of the `keyboard` node to play. Left out, all of them get the note. */
  readonly node?: string;
  /** On the context's clock, and not before that of an earlier note. Left out, it is now. */
  readonly time?: number;
}

/** A patch with no interface. Nodes are named by their ids, and a wrong name or value throws a RangeError. */
export interface PatchPlayer {
  /** What is wrong with the file, and while it plays, with its nodes. The rest plays. */
  readonly faults: readonly FaultReport[];
  readonly playing: boolean;
  readonly context: AudioContext;
  /** A song's seconds, without its tails. It is infinite for a song with no end, and missing for any other patch. */
  readonly length: number | undefined;
  /** Seconds into the song, as it is heard. `stop` takes it back to 0. */
  readonly position: number;
  /** Goes there in the song, or starts there at the next `play`. */
  seek(seconds: number): void;
  /**
   * Starts from the beginning, or from a seek. Browsers hold sound back until the user has clicked or pressed a key. While
   * it is playing, a further call wakes a context that was held back or suspended.
   */
  play(): Promise<void>;
  stop(): void;
  get(node: string, param: string): ParamValue;
  /** Takes a value, or text as people type it: `'1.2k'`, `'A4'`. It lasts through `stop` and `play`. */
  set(node: string, param: string, value: ParamValue): void;
  /** `note` is a MIDI number, with 60 for middle C. `velocity` is from 1 to 127, and 100 by default. */
  noteOn(note: number, velocity?: number, options?: NoteOptions): void;
  noteOff(note: number, options?: NoteOptions): void;
  /** Adds a node of the same context to an input or parameter, by default the first. Returns the undoing. */
  feed(source: AudioNode, node: string, port?: string): () => void;
  /** Stops, and frees all that it holds. */
  dispose(): void;
}

/** The `<ink-patch>` element. It sends `play`, `stop`, `ended` and `error` events. */
export interface PatchElement extends HTMLElement {
  src: string;
  /** Node types to use beside the built-in ones. Set it before the first play. */
  nodes: readonly NodeType[] | undefined;
  /** There once it has played. */
  readonly player: PatchPlayer | undefined;
  /** These two are as the player's, once the file has been read. */
  readonly length: number | undefined;
  readonly position: number;
  seek(seconds: number): Promise<void>;
  play(): Promise<void>;
  stop(): void;
}

declare global {
  interface HTMLElementTagNameMap {
    'ink-patch': PatchElement;
  }
}
