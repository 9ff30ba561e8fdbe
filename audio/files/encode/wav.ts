import { type BitDepth, type SoundBlock, type SoundEncoder, titleBytes } from './encoder.ts';
import { createQuantizer } from './quantizer.ts';

export interface WavFormat {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly bits: BitDepth;
  readonly title?: string;
}

const INTEGER = 1;
const FLOAT = 3;
const LARGEST_HEADER = 1024;

const frameSize = ({ channelCount, bits }: WavFormat): number => (channelCount * bits) / 8;

/** A WAV file states its size in 32 bits. */
export const maxWavFrames = (format: WavFormat): number =>
  Math.floor((2 ** 32 - LARGEST_HEADER) / frameSize(format));

/** The longest stereo render: what fits a WAV file as floats. */
export const maxRenderSeconds = (sampleRate: number): number =>
  Math.floor(maxWavFrames({ sampleRate, channelCount: 2, bits: 32 }) / sampleRate);

const text = (letters: string): number[] => [...new TextEncoder().encode(letters)];
const short = (value: number): number[] => [value & 0xff, (value >>> 8) & 0xff];
const long = (value: number): number[] => [...short(value), ...short(value >>> 16)];

function chunk(name: string, ...fields: number[][]): number[] {
  const content = fields.flat();
  return [...text(name), ...long(content.length), ...content, ...(content.length % 2 ? [0] : [])];
}

/** All that goes before the samples. Its length does not depend on `frames`, so it can be written last. */
export function wavHeader(format: WavFormat, frames: number): Uint8Array<ArrayBuffer> {
  const { sampleRate, channelCount, bits, title } = format;
  const isFloat = bits === 32;
  const dataSize = frames * frameSize(format);
  const layout = [
    short(channelCount),
    long(sampleRate),
    long(sampleRate * frameSize(format)),
    short(frameSize(format)),
    short(bits),
  ];
  const chunks = [
    text('WAVE'),
    isFloat ? chunk('fmt ', short(FLOAT), ...layout, short(0)) : chunk('fmt ', short(INTEGER), ...layout),
    isFloat ? chunk('fact', long(frames)) : [],
    title ? chunk('LIST', text('INFO'), chunk('INAM', [...titleBytes(title), 0])) : [],
    text('data'),
    long(dataSize),
  ].flat();
  return Uint8Array.from([...text('RIFF'), ...long(chunks.length + dataSize), ...chunks]);
}

function packFloats(block: SoundBlock): Uint8Array<ArrayBuffer> {
  const floats = new Float32Array(block.length * (block[0]?.length ?? 0));
  block.forEach((samples, channel) => {
    for (let frame = 0; frame < samples.length; frame++)
      floats[frame * block.length + channel] = samples[frame] ?? 0;
  });
  return new Uint8Array(floats.buffer);
}

/** Gives what turns each block of one sound into the bytes that follow the header. */
export function createWavPacker(
  bits: BitDepth,
  dither = true,
): (block: SoundBlock) => Uint8Array<ArrayBuffer> {
  if (bits === 32) return packFloats;
  const quantize = createQuantizer(bits, dither);
  if (bits === 16) return (block) => new Uint8Array(new Int16Array(quantize(block)).buffer);
  return (block) => {
    const integers = quantize(block);
    const bytes = new Uint8Array(3 * integers.length);
    for (let index = 0, at = 0; index < integers.length; index++) {
      const value = integers[index] ?? 0;
      bytes[at++] = value;
      bytes[at++] = value >> 8;
      bytes[at++] = value >> 16;
    }
    return bytes;
  };
}

export const encodeWav: SoundEncoder = async function* (blocks, { sampleRate, frames, bits, dither, title }) {
  const format = { sampleRate, channelCount: 2, bits, title };
  if (frames > maxWavFrames(format)) throw new RangeError('A WAV file holds 4 GB at most.');
  const pack = createWavPacker(bits, dither);
  yield wavHeader(format, frames);
  for await (const block of blocks) yield pack(block);
};
