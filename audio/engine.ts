import type { PortRef } from '../graph/node.ts';
import type { Patch } from '../graph/patch.ts';
import type { AudioHost } from './host.ts';
import type { NodeType, Status } from './node-type.ts';
import type { Display, Message } from './panel.ts';

/** Call `read` on each frame. It gives nothing until the first answer is back from the audio thread. */
export interface Reader<T> {
  read(): T | undefined;
  release(): void;
}

/** What the first voice of an output carries. Of stereo, a modular node gives its left, and any other the mean. */
export interface ProbeReading {
  readonly value: number;
  /** The last 2,048 samples, oldest first. */
  readonly samples: Float32Array;
}

export interface GaugeReading {
  /** Of several voices, that which is furthest from zero. */
  readonly value: number;
  /** The largest size in any voice, over the last two screen frames or so. */
  readonly peak: number;
}

export interface EngineOptions {
  readonly context: BaseAudioContext;
  readonly patch: Patch<NodeType>;
  readonly host: AudioHost;
  /** False for a render, which has no use for edits, displays or probes, and runs faster without them. */
  readonly live?: boolean;
}

/** A patch as sound. It follows every edit until it is disposed. */
export interface Engine {
  readonly context: BaseAudioContext;
  /** All `output` nodes, summed. The caller connects it. */
  readonly output: AudioNode;
  /** By node id. It is a new map after each change. */
  readonly statuses: ReadonlyMap<string, Status>;
  /** Why the last edit could not be played, if it could not. */
  readonly failure: Error | undefined;
  /** The share of the audio thread's time that the patch takes: 1 is all of it. */
  readonly load: number;
  /** How many times the sound has fallen behind the clock. */
  readonly dropouts: number;
  /** How many AudioNodes it holds. */
  readonly audioNodeCount: number;
  /** Hears of changes to `statuses`, `failure`, `load` and `dropouts`. */
  subscribe(listener: () => void): () => void;
  /** Resolves once all edits so far are heard and all files are loaded. Rejects with `failure`. */
  settled(): Promise<void>;
  /** `time` is on the context's clock, and must not be before that of an earlier message. Left out, it is now. */
  send(nodeId: string, message: Message, time?: number): void;
  broadcast(message: Message, time?: number): void;
  /** Adds a node of the same context to an input or parameter, by default the first. Returns the undoing. */
  feed(source: AudioNode, nodeId: string, port?: string): () => void;
  watch(nodeId: string): Reader<Display>;
  probe(nodeId: string, port: string): Reader<ProbeReading>;
  /** For many outputs at once, and far cheaper than a probe for each. The readings are in the same order. */
  gauge(outputs: readonly PortRef[]): Reader<readonly (GaugeReading | undefined)[]>;
  dispose(): void;
}
