/** The declarations of an exported module. `ids` are those of its knobs, as string literals. */
export const typesOf = (ids: readonly string[]): string => `// A patch exported by Inkpatch.

export type ParameterId = ${ids.join(' | ') || 'never'};

/** A knob at the top of the patch. */
export interface Parameter {
  readonly id: ParameterId;
  readonly name: string;
  /** Where it stands at first, from 0 to 1. */
  readonly value: number;
  /** What it gives the patch at 0 and at 1, in \`unit\`, which may be empty. */
  readonly min: number;
  readonly max: number;
  readonly unit: string;
  /** Whether it goes from \`min\` to \`max\` by equal ratios. */
  readonly isExponential: boolean;
}

export interface Controls {
  /** Turns a knob to a place from 0 to 1. It glides there in 20 ms, unless nothing has been played yet. */
  set(id: ParameterId, value: number): void;
  /** Middle C is note 60. Velocity is from 0 to 1, and a higher number counts as MIDI's, up to 127. */
  noteOn(note: number, velocity?: number): void;
  noteOff(note: number): void;
  /** Any MIDI channel message, such as bend, the sustain pedal or a controller. */
  midi(data: ArrayLike<number>): void;
  /** A song plays straight through, as in a render, until it is told to go round the loop that it has. */
  loop(loops?: boolean): void;
  /** The frames by which the sound lags behind notes and the audio input. */
  readonly latency: number;
}

export interface Patch extends Controls {
  /**
   * Fills \`outputs\`, left and right, which may have any equal length. \`inputs\` may be empty, or the same arrays.
   * From the first block that is no multiple of 128 frames, \`latency\` is 128 more.
   */
  process(inputs: readonly Float32Array[], outputs: readonly Float32Array[]): void;
}

export interface PatchNode extends AudioWorkletNode, Controls {
  /** Stops it for good, and frees its memory. */
  dispose(): void;
}

export const title: string;
export const sampleRates: readonly number[];
export const parameters: readonly Parameter[];

/** Makes an instance that plays in the calling thread. It rejects a rate that is not in \`sampleRates\`. */
export function create(sampleRate: number): Promise<Patch>;

/** Makes an instance that plays in the context's audio thread, with one stereo input and one stereo output. */
export function createNode(context: BaseAudioContext): Promise<PatchNode>;
`;
