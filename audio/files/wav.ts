import { decodeImaAdpcm, decodeMicrosoftAdpcm } from './codecs/adpcm.ts';
import { speakersInMask } from './mix-down.ts';
import {
  fourLetters,
  orRestOfFile,
  type PcmLayout,
  readChunks,
  readPcm,
  type Samples,
  viewFrom,
} from './pcm.ts';

const EXTENSIBLE = 0xfffe;
/** By format tag. */
const ENCODINGS = new Map<number, PcmLayout['encoding']>([
  [1, 'signed'],
  [3, 'float'],
  [6, 'a-law'],
  [7, 'mu-law'],
]);
const ADPCM = new Map([
  [2, decodeMicrosoftAdpcm],
  [17, decodeImaAdpcm],
]);

/** RIFX is big-endian. RF64 and BW64 state their sizes in 64 bits, in a chunk of their own. */
const FORMS = ['RIFF', 'RIFX', 'RF64', 'BW64'];

/** Reads PCM, G.711 and ADPCM. Gives nothing for any other file. */
export function decodeWav(bytes: ArrayBuffer): Samples | undefined {
  const file = new DataView(bytes);
  const form = fourLetters(file, 0);
  if (!FORMS.includes(form) || fourLetters(file, 8) !== 'WAVE') return undefined;
  const littleEndian = form !== 'RIFX';
  const chunks = readChunks(file, littleEndian);
  const [format, stated] = [chunks.get('fmt '), orRestOfFile(chunks.get('data'))];
  if (!format || !stated || format.byteLength < 16) return undefined;
  const long = (name: string, at: number): number => {
    const chunk = chunks.get(name);
    return chunk && chunk.byteLength >= at + 4 ? chunk.getUint32(at, littleEndian) : 0;
  };
  const short = (at: number): number => format.getUint16(at, littleEndian);

  // No file that can be embedded needs the upper half of a 64-bit size.
  const data = viewFrom(stated, 0, long('ds64', 8) || Infinity);
  const isExtensible = short(0) === EXTENSIBLE && format.byteLength >= 26;
  const tag = short(isExtensible ? 24 : 0);
  const [channelCount, sampleRate, blockSize] = [short(2), long('fmt ', 4), short(12)];

  const adpcm = ADPCM.get(tag)?.(data, { channelCount, sampleRate, blockSize });
  // The last block is padded, and the `fact` chunk has the true length.
  const frames = long('fact', 0) || undefined;
  if (adpcm) return { sampleRate, channels: adpcm.channels.map((samples) => samples.subarray(0, frames)) };

  const bytesPerSample = blockSize / channelCount;
  const encoding = tag === 1 && bytesPerSample === 1 ? 'unsigned' : ENCODINGS.get(tag);
  const sound =
    encoding && readPcm(data, { channelCount, bytesPerSample, sampleRate, encoding, littleEndian });
  return sound && { ...sound, speakers: speakersInMask(isExtensible ? long('fmt ', 20) : 0, channelCount) };
}
