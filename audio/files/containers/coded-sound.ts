import { viewOf } from '../pcm.ts';

export type Codec = 'aac' | 'alac' | 'flac' | 'mp3' | 'opus' | 'vorbis';

/** A compressed sound, out of its container. Times are in seconds. */
export interface CodedSound {
  readonly codec: Codec;
  /** What the decoder must know before the first packet. */
  readonly setup: Uint8Array;
  readonly packets: readonly Uint8Array[];
  /** As the container states it, where the setup may not tell all. */
  readonly sampleRate?: number;
  /** What the decoder gives before the sound begins. */
  readonly delay?: number;
  /** Where the sound ends: so long after it begins, or so long before the decoder stops. */
  readonly duration?: number;
  readonly padding?: number;
}

export const NO_SETUP = new Uint8Array();
export const OPUS_RATE = 48_000;

/** Bytes as Latin-1, for looking at signatures. */
export const textAt = (bytes: Uint8Array, at: number, length: number): string =>
  String.fromCharCode(...bytes.subarray(at, at + length));

export const bigEndian = (bytes: Uint8Array): number => bytes.reduce((value, byte) => value * 256 + byte, 0);

/** The pre-skip of an `OpusHead` packet. */
export const opusDelay = (head: Uint8Array): number => viewOf(head).getUint16(10, true) / OPUS_RATE;

/** Apple's encoders state the delay and the length, in frames, as hexadecimal text in a tag called iTunSMPB. */
export function appleGaps(tags: Uint8Array): { delay: number; frames: number } | undefined {
  const text = new TextDecoder('latin1').decode(tags);
  const [, delay, frames] = /iTunSMPB.{0,24}? \w{8} (\w{8}) \w{8} (\w{16})/s.exec(text) ?? [];
  return Number(`0x${frames}`) > 0
    ? { delay: Number(`0x${delay}`) || 0, frames: Number(`0x${frames}`) }
    : undefined;
}
