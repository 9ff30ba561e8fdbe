/** 32 is floating point. */
export const BIT_DEPTHS = [16, 24, 32] as const;
export type BitDepth = (typeof BIT_DEPTHS)[number];

/** A stretch of sound: left and right, of one length. An encoder is done with it before it asks for the next. */
export type SoundBlock = readonly Float32Array[];

export interface EncodeOptions {
  readonly sampleRate: number;
  /** How many frames the blocks hold in all. */
  readonly frames: number;
  readonly bits: BitDepth;
  /** For 16 bits. It is on unless this is false. */
  readonly dither?: boolean;
  readonly title?: string;
}

/** Turns stereo sound into the bytes of a file, as it comes. */
export type SoundEncoder = (
  blocks: Iterable<SoundBlock> | AsyncIterable<SoundBlock>,
  options: EncodeOptions,
) => AsyncIterable<Uint8Array<ArrayBuffer>>;

/** A whole sound, a little at a time. */
export function* blocksOf(channels: SoundBlock, length = 2 ** 16): Generator<SoundBlock> {
  for (let at = 0; at < (channels[0]?.length ?? 0); at += length)
    yield channels.map((samples) => samples.subarray(at, at + length));
}

const LONGEST_TITLE = 200;

export const titleBytes = (title: string): Uint8Array =>
  new TextEncoder().encode([...title].slice(0, LONGEST_TITLE).join(''));

export const bigEndianBytes = (value: number, length: number): number[] =>
  Array.from({ length }, (_, index) => Math.floor(value / 256 ** (length - 1 - index)) % 256);
