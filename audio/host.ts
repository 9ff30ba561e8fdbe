import type { NamedBytes } from '../graph/files/data-files.ts';

export interface AudioPart {
  readonly start: number;
  readonly frames: number;
  readonly sampleRate: number;
}

/** An audio file's samples. One or two channels: a file with more is mixed down. */
export interface DecodedAudio {
  readonly sampleRate: number;
  readonly channels: readonly Float32Array[];
  /** For an audio track, whose files are laid end to end: where each is, by its id. */
  readonly parts?: ReadonlyMap<string, AudioPart>;
  /** For a node whose files are not sound: the bytes of each, by its parameter. It then has no channels. */
  readonly data?: Readonly<Record<string, Uint8Array>>;
  /** The channels of a file that has four, which as an impulse response are LL, LR, RL and RR. */
  readonly quad?: readonly Float32Array[];
}

export interface Media {
  readonly element: HTMLMediaElement;
  /** A video's current frame, small, as a data URL. */
  picture(): string | undefined;
}

/** How the world outside the patch comes in. A node whose service is missing says so in its status. */
export interface Services {
  /** Decodes a file that the patch embeds. Give the same object for the same id, and it is held once. */
  loadAudio?(id: string, context?: BaseAudioContext): Promise<DecodedAudio>;
  /** Embeds what a node has recorded and names it in that node's file parameter, or with no sound empties that. */
  keepAudio?(nodeId: string, param: string, sound: DecodedAudio | undefined): Promise<void>;
  /** Finds an embedded file that is not sound. It throws if there is none. */
  findFile?(id: string): NamedBytes;
  microphone?(constraints: MediaTrackConstraints): Promise<MediaStream>;
  /** Streams the file that a node links to, until `signal` aborts. While the file is not to be had, it waits. */
  openMedia?(link: string, signal: AbortSignal, onWait: (reason: string) => void): Promise<Media>;
  /** `delay` is the seconds from now until the moment that it belongs to is heard. */
  sendMidi?(data: readonly number[], device: string, delay: number): void;
}

/** Services, and the parts of Web Audio that differ between its implementations. */
export interface AudioHost extends Services {
  /** A script that runs in the worklet ahead of the engine's own. */
  readonly workletPrelude?: string;
  createWorkletNode(
    context: BaseAudioContext,
    name: string,
    options: AudioWorkletNodeOptions,
  ): AudioWorkletNode;
  createOfflineContext(options: OfflineAudioContextOptions): OfflineAudioContext;
  /** Moves a finished render out of its context, where that is never freed. */
  reclaim?(rendered: Float32Array<ArrayBuffer>): Float32Array;
}
