import { fromALaw, fromMuLaw } from './codecs/g711.ts';
import type { Speaker } from './mix-down.ts';

/** Decoded sound, at the rate that it was recorded at. */
export interface Samples {
  readonly sampleRate: number;
  readonly channels: readonly Float32Array<ArrayBuffer>[];
  /** What each channel is meant for. Left out, they are in the usual order of WAV files. */
  readonly speakers?: readonly Speaker[];
}

export const samplesOf = (buffer: AudioBuffer): Samples => ({
  sampleRate: buffer.sampleRate,
  channels: Array.from({ length: buffer.numberOfChannels }, (_, channel) => buffer.getChannelData(channel)),
});

/** Over all channels: 1 GB as floats, or 46 minutes of stereo at 48 kHz. */
export const MAX_SAMPLES = 2 ** 28;

/** A fault of a sound file, in words that follow its name. */
export class SoundFileError extends Error {}

/** Call it before decoding, since a small compressed file can stand for hours. */
export function refuseTooLong(samples: number): void {
  if (samples > MAX_SAMPLES)
    throw new SoundFileError(`holds over ${MAX_SAMPLES.toLocaleString('en')} samples, which is the limit`);
}

export const isPlausible = (channelCount: number, sampleRate: number): boolean =>
  channelCount >= 1 && channelCount <= 32 && sampleRate >= 1000 && sampleRate <= 768_000;

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function joinBytes(parts: readonly ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export interface PcmLayout {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly bytesPerSample: number;
  readonly encoding: 'signed' | 'unsigned' | 'float' | 'a-law' | 'mu-law';
  readonly littleEndian: boolean;
}

export const fourLetters = (view: DataView, at: number): string =>
  at + 4 > view.byteLength
    ? ''
    : String.fromCharCode(...[0, 1, 2, 3].map((step) => view.getUint8(at + step)));

export const viewFrom = (view: DataView, start: number, length = Infinity): DataView => {
  const offset = Math.min(start, view.byteLength);
  return new DataView(view.buffer, view.byteOffset + offset, Math.min(length, view.byteLength - offset));
};

/** The chunks of a RIFF or IFF file, by name. One that the end of the file cuts short gives what there is. */
export function readChunks(file: DataView, littleEndian: boolean): Map<string, DataView> {
  const chunks = new Map<string, DataView>();
  for (let at = 12; at + 8 <= file.byteLength; ) {
    const name = fourLetters(file, at);
    const size = file.getUint32(at + 4, littleEndian);
    if (!chunks.has(name)) chunks.set(name, viewFrom(file, at + 8, size));
    at += 8 + size + (size % 2);
  }
  return chunks;
}

/**
 * A recorder writes the sound's size last, so one that crashed or wrote to a pipe leaves 0 there. The
 * sound is then all that follows, unless that is a chunk of tags.
 */
export function orRestOfFile(chunk: DataView | undefined): DataView | undefined {
  if (!chunk || chunk.byteLength > 0) return chunk;
  const rest = new DataView(chunk.buffer, chunk.byteOffset);
  return /^(LIST|id3 )$/i.test(fourLetters(rest, 0)) ? chunk : rest;
}

function sampleReader(data: DataView, layout: PcmLayout): ((at: number) => number) | undefined {
  const { bytesPerSample, encoding, littleEndian } = layout;
  const [high, low] = littleEndian ? [2, 0] : [0, 1];
  const readers: Record<string, (at: number) => number> = {
    'unsigned 1': (at) => (data.getUint8(at) - 128) / 2 ** 7,
    'signed 1': (at) => data.getInt8(at) / 2 ** 7,
    'signed 2': (at) => data.getInt16(at, littleEndian) / 2 ** 15,
    'signed 3': (at) =>
      (data.getInt8(at + high) * 2 ** 16 + data.getUint16(at + low, littleEndian)) / 2 ** 23,
    'signed 4': (at) => data.getInt32(at, littleEndian) / 2 ** 31,
    'a-law 1': (at) => fromALaw(data.getUint8(at)),
    'mu-law 1': (at) => fromMuLaw(data.getUint8(at)),
    'float 4': (at) => data.getFloat32(at, littleEndian),
    'float 8': (at) => data.getFloat64(at, littleEndian),
  };
  return readers[`${encoding} ${bytesPerSample}`];
}

/** Gives nothing for a layout that makes no sense. */
export function readPcm(data: DataView, layout: PcmLayout): Samples | undefined {
  const { sampleRate, channelCount, bytesPerSample } = layout;
  const read = sampleReader(data, layout);
  if (!read || !isPlausible(channelCount, sampleRate)) return undefined;
  refuseTooLong(data.byteLength / bytesPerSample);
  const frames = Math.floor(data.byteLength / (channelCount * bytesPerSample));
  const channels = Array.from({ length: channelCount }, (_, channel) => {
    const samples = new Float32Array(frames);
    for (let frame = 0; frame < frames; frame++) {
      const value = Math.fround(read((frame * channelCount + channel) * bytesPerSample));
      samples[frame] = Number.isFinite(value) ? value : 0;
    }
    return samples;
  });
  return { sampleRate, channels };
}
