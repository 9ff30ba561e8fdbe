/** An audio file's samples. One or two channels; a third and more are left out. */
export interface DecodedAudio {
  readonly sampleRate: number;
  readonly channels: readonly Float32Array[];
}

/** How the world outside the patch comes in. A node whose service is missing says so in its status. */
export interface Services {
  /** Decodes a file that the patch embeds. Give the same object for the same id, and it is held once. */
  loadAudio?(id: string, context: BaseAudioContext): Promise<DecodedAudio>;
  microphone?(constraints: MediaTrackConstraints): Promise<MediaStream>;
  /** An element that plays the file which a node links to. */
  openMedia?(link: string, nodeId: string): Promise<HTMLMediaElement>;
  /** `delay` is the seconds from now until the moment that it belongs to is heard. */
  sendMidi?(data: readonly number[], device: string, delay: number): void;
}

/** Services, and the parts of Web Audio that differ between its implementations. */
export interface AudioHost extends Services {
  createWorkletNode(
    context: BaseAudioContext,
    name: string,
    options: AudioWorkletNodeOptions,
  ): AudioWorkletNode;
  createOfflineContext(options: OfflineAudioContextOptions): OfflineAudioContext;
}
