/** Decoded sound, at the rate that it was recorded at. */
export interface Samples {
  readonly sampleRate: number;
  readonly channels: readonly Float32Array<ArrayBuffer>[];
}

export interface PcmLayout {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly bytesPerSample: number;
  readonly encoding: 'signed' | 'unsigned' | 'float';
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
    'float 4': (at) => data.getFloat32(at, littleEndian),
    'float 8': (at) => data.getFloat64(at, littleEndian),
  };
  return readers[`${encoding} ${bytesPerSample}`];
}

/** Gives nothing for a layout that makes no sense. */
export function readPcm(data: DataView, layout: PcmLayout): Samples | undefined {
  const { sampleRate, channelCount, bytesPerSample } = layout;
  const read = sampleReader(data, layout);
  if (!read || channelCount < 1 || channelCount > 32 || !(sampleRate >= 1000 && sampleRate <= 768_000)) {
    return undefined;
  }
  const frames = Math.floor(data.byteLength / (channelCount * bytesPerSample));
  const channels = Array.from({ length: channelCount }, (_, channel) => {
    const samples = new Float32Array(frames);
    for (let frame = 0; frame < frames; frame++) {
      const value = Math.fround(read((frame * channelCount + channel) * bytesPerSample));
      samples[frame] = Number.isFinite(value) ? value : 0;
    }
    return samples;
  });
  return frames > 0 ? { sampleRate, channels } : undefined;
}
