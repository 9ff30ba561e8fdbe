import { decodeInHost } from './codecs/host-decoder.ts';
import type { Codec, CodedSound } from './containers/coded-sound.ts';
import { readMp4 } from './containers/mp4.ts';
import { readOgg } from './containers/ogg.ts';
import { readRawStream } from './containers/raw-streams.ts';
import { readWebm } from './containers/webm.ts';
import type { Samples } from './pcm.ts';

const DECODERS: Record<Codec, () => Promise<{ decode(sound: CodedSound): Samples | Promise<Samples> }>> = {
  aac: () => import('./codecs/aac.ts'),
  alac: () => import('./codecs/alac.ts'),
  flac: () => import('./codecs/flac.ts'),
  mp3: () => import('./codecs/mp3.ts'),
  opus: () => import('./codecs/opus.ts'),
  vorbis: () => import('./codecs/vorbis.ts'),
};

/** What is left to the host does not state its rate to us, and must not come out differently on each sound card. */
const USUAL_RATE = 48_000;

/** Takes the packets out of their container, decodes them, and cuts off the encoder's delay and padding. */
export async function decodeCompressed(buffer: ArrayBuffer): Promise<Samples> {
  const bytes = new Uint8Array(buffer);
  const coded = readOgg(bytes) ?? readWebm(bytes) ?? readMp4(bytes) ?? readRawStream(bytes);
  if (!coded) return decodeInHost(buffer, USUAL_RATE);

  const sound = await (await DECODERS[coded.codec]()).decode(coded);
  const { delay = 0, duration = Infinity, padding = 0 } = coded;
  const framesIn = (seconds: number): number => Math.round(seconds * sound.sampleRate);
  const start = framesIn(delay);
  const end = Math.min(start + framesIn(duration), (sound.channels[0]?.length ?? 0) - framesIn(padding));
  return {
    ...sound,
    channels: sound.channels.map((samples) => samples.subarray(start, Math.max(start, end))),
  };
}
