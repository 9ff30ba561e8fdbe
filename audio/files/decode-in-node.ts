import { withIndexFirst } from './mp4.ts';
import { findOpus, type OpusStream } from './opus-packets.ts';
import type { Samples } from './pcm.ts';
import { type Decoder, decodeInContext } from './sample-cache.ts';

/** node-web-audio-api has no Opus, and cannot seek in an MP4 file. With this, it reads what browsers do. */
export const decodeInNode: Decoder = async (bytes, context) => {
  const opus = findOpus(bytes);
  return opus ? decodeOpus(opus) : decodeInContext(withIndexFirst(bytes), context);
};

async function decodeOpus({ header, packets }: OpusStream): Promise<Samples> {
  const { OpusDecoder } = await import('opus-decoder');
  const fields = new DataView(header.buffer, header.byteOffset, header.length);
  const channels = fields.getUint8(9);
  const hasMapping = fields.getUint8(18) !== 0;
  const decoder = new OpusDecoder({
    channels,
    preSkip: fields.getUint16(10, true),
    ...(hasMapping && {
      streamCount: fields.getUint8(19),
      coupledStreamCount: fields.getUint8(20),
      channelMappingTable: [...header.subarray(21, 21 + channels)],
    }),
  });
  await decoder.ready;
  const { channelData, sampleRate, samplesDecoded } = decoder.decodeFrames([...packets]);
  decoder.free();
  if (samplesDecoded === 0) throw new Error('The Opus stream has no sound in it.');
  const gain = 10 ** (fields.getInt16(16, true) / 256 / 20);
  return { sampleRate, channels: channelData.map((samples) => samples.map((sample) => sample * gain)) };
}
