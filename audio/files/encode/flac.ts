import { registerFlacEncoder } from '@mediabunny/flac-encoder';
import { AudioSample, AudioSampleSource, FlacOutputFormat, NullTarget, Output } from 'mediabunny';
import { joinBytes } from '../pcm.ts';
import { bigEndianBytes, type EncodeOptions, type SoundEncoder, titleBytes } from './encoder.ts';
import { createQuantizer } from './quantizer.ts';

const [STREAMINFO, VORBIS_COMMENT, LAST_BLOCK] = [0, 4, 0x80];
/** libFLAC's, at its usual level of compression. */
const BLOCK_FRAMES = 4096;

/**
 * The library would go back and fill in the length at the end, which a stream cannot. We know it from the
 * start, so only the frames are the library's. Zeros stand for the frames' sizes and the MD5, as unknown.
 */
function flacHeader({ sampleRate, bits, frames, title }: EncodeOptions): Uint8Array<ArrayBuffer> {
  const block = (kind: number, ...fields: ArrayLike<number>[]): Uint8Array => {
    const content = joinBytes(fields);
    return joinBytes([[kind], bigEndianBytes(content.length, 3), content]);
  };
  const text = (letters: string): Uint8Array => new TextEncoder().encode(letters);
  const count = (value: number): number[] => bigEndianBytes(value, 4).reverse();
  const counted = (bytes: Uint8Array): Uint8Array => joinBytes([count(bytes.length), bytes]);

  // 20 bits of rate, 3 of channels less one, 5 of depth less one, and 36 of length.
  const format = sampleRate * 2 ** 12 + 2 ** 9 + (bits - 1) * 2 ** 4 + Math.floor(frames / 2 ** 32);
  const blockSize = bigEndianBytes(BLOCK_FRAMES, 2);
  const comments = title ? [counted(joinBytes([text('TITLE='), titleBytes(title)]))] : [];
  return joinBytes([
    text('fLaC'),
    block(
      STREAMINFO,
      blockSize,
      blockSize,
      new Uint8Array(6),
      bigEndianBytes(format, 4),
      bigEndianBytes(frames, 4),
      new Uint8Array(16),
    ),
    block(VORBIS_COMMENT | LAST_BLOCK, counted(text('Inkpatch')), count(comments.length), ...comments),
  ]);
}

/** The encoder runs in a worker, beside the render. */
export const encodeFlac: SoundEncoder = async function* (blocks, options) {
  const { sampleRate, bits, dither } = options;
  if (bits === 32) throw new RangeError('FLAC holds no floating-point samples.');
  registerFlacEncoder();
  const encoded: Uint8Array[] = [];
  const source = new AudioSampleSource({ codec: 'flac', onEncodedPacket: ({ data }) => encoded.push(data) });
  const output = new Output({ format: new FlacOutputFormat(), target: new NullTarget() });
  output.addAudioTrack(source);
  const quantize = createQuantizer(bits, dither);
  try {
    await output.start();
    yield flacHeader(options);
    let frames = 0;
    for await (const block of blocks) {
      const integers = quantize(block);
      if (integers.length === 0) continue;
      const samples =
        bits === 16
          ? ({ format: 's16', data: new Int16Array(integers) } as const)
          : ({ format: 's32', data: integers.map((value) => value << 8) } as const);
      const sample = new AudioSample({
        ...samples,
        numberOfChannels: 2,
        sampleRate,
        timestamp: frames / sampleRate,
      });
      frames += sample.numberOfFrames;
      await source.add(sample).finally(() => sample.close());
      yield joinBytes(encoded.splice(0));
    }
    await output.finalize();
    yield joinBytes(encoded);
  } finally {
    if (output.state !== 'finalized') await output.cancel();
  }
};
