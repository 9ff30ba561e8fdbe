import { fourLetters, readChunks, readPcm, type Samples } from './pcm.ts';

/** 32 is floating point. */
export const WAV_BITS = [16, 24, 32] as const;
export type WavBits = (typeof WAV_BITS)[number];

export interface WavFormat {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly bits: WavBits;
}

const INTEGER = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;

const frameSize = ({ channelCount, bits }: WavFormat): number => (channelCount * bits) / 8;

/** A WAV file states its size in 32 bits. */
export const maxWavFrames = (format: WavFormat): number => Math.floor((2 ** 32 - 64) / frameSize(format));

/** The longest stereo render: what fits a WAV file as floats, which is also how it is held in memory. */
export const maxRenderSeconds = (sampleRate: number): number =>
  Math.floor(maxWavFrames({ sampleRate, channelCount: 2, bits: 32 }) / sampleRate);

/** All that goes before the samples. Its length does not depend on `frames`, so it can be written last. */
export function wavHeader(format: WavFormat, frames: number): Uint8Array<ArrayBuffer> {
  const { sampleRate, channelCount, bits } = format;
  const isFloat = bits === 32;
  const dataSize = frames * frameSize(format);
  const text = (letters: string): number[] => [...new TextEncoder().encode(letters)];
  const short = (value: number): number[] => [value & 0xff, (value >>> 8) & 0xff];
  const long = (value: number): number[] => [...short(value), ...short(value >>> 16)];
  const chunks = [
    text('WAVEfmt '),
    long(isFloat ? 18 : 16),
    short(isFloat ? FLOAT : INTEGER),
    short(channelCount),
    long(sampleRate),
    long(sampleRate * frameSize(format)),
    short(frameSize(format)),
    short(bits),
    isFloat ? [...short(0), ...text('fact'), ...long(4), ...long(frames)] : [],
    text('data'),
    long(dataSize),
  ].flat();
  return Uint8Array.from([...text('RIFF'), ...long(chunks.length + dataSize), ...chunks]);
}

/** Interleaves channels of equal length. Integer samples are rounded, and clipped at full scale. */
export function wavFrames(channels: readonly Float32Array[], bits: WavBits): Uint8Array<ArrayBuffer> {
  const width = bits / 8;
  const stride = channels.length * width;
  const view = new DataView(new ArrayBuffer((channels[0]?.length ?? 0) * stride));
  const scale = 2 ** (bits - 1);
  channels.forEach((samples, channel) => {
    for (let frame = 0, at = channel * width; frame < samples.length; frame++, at += stride) {
      const sample = samples[frame] ?? 0;
      if (bits === 32) {
        view.setFloat32(at, sample, true);
        continue;
      }
      const value = Math.max(-scale, Math.min(scale - 1, Math.round(sample * scale)));
      view.setInt16(at, value, true);
      if (bits === 24) view.setInt8(at + 2, value >> 16);
    }
  });
  return new Uint8Array(view.buffer);
}

/** The bytes of a whole file, a second at a time. */
export function* encodeWav(
  { sampleRate, channels }: Samples,
  bits: WavBits,
): Generator<Uint8Array<ArrayBuffer>> {
  const frames = channels[0]?.length ?? 0;
  yield wavHeader({ sampleRate, channelCount: channels.length, bits }, frames);
  for (let at = 0; at < frames; at += sampleRate) {
    yield wavFrames(
      channels.map((samples) => samples.subarray(at, at + sampleRate)),
      bits,
    );
  }
}

/**
 * Reads integer and floating-point WAV at its own rate, so that it gives the same samples in every
 * browser and in Node. Gives nothing for any other file.
 */
export function decodeWav(bytes: ArrayBuffer): Samples | undefined {
  const file = new DataView(bytes);
  if (fourLetters(file, 0) !== 'RIFF' || fourLetters(file, 8) !== 'WAVE') return undefined;
  const chunks = readChunks(file, true);
  const [format, data] = [chunks.get('fmt '), chunks.get('data')];
  if (!format || !data || format.byteLength < 16) return undefined;
  const isExtensible = format.getUint16(0, true) === EXTENSIBLE && format.byteLength >= 26;
  const tag = format.getUint16(isExtensible ? 24 : 0, true);
  if (tag !== INTEGER && tag !== FLOAT) return undefined;

  const channelCount = format.getUint16(2, true);
  const bytesPerSample = format.getUint16(12, true) / channelCount;
  const integer = bytesPerSample === 1 ? 'unsigned' : 'signed';
  return readPcm(data, {
    channelCount,
    bytesPerSample,
    sampleRate: format.getUint32(4, true),
    encoding: tag === FLOAT ? 'float' : integer,
    littleEndian: true,
  });
}
