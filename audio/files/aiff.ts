import { decodeQuickTimeAdpcm } from './codecs/adpcm.ts';
import {
  fourLetters,
  orRestOfFile,
  type PcmLayout,
  readChunks,
  readPcm,
  type Samples,
  viewFrom,
} from './pcm.ts';

const COMPRESSIONS = new Map<string, Partial<PcmLayout>>([
  ['none', {}],
  ['twos', {}],
  ['in24', {}],
  ['in32', {}],
  ['sowt', { littleEndian: true }],
  ['raw ', { encoding: 'unsigned' }],
  ['alaw', { encoding: 'a-law', bytesPerSample: 1 }],
  ['ulaw', { encoding: 'mu-law', bytesPerSample: 1 }],
  ['ima4', {}],
  ['fl32', { encoding: 'float', bytesPerSample: 4 }],
  ['fl64', { encoding: 'float', bytesPerSample: 8 }],
]);

/** The 80-bit float in which AIFF states its sample rate. */
const readExtended = (view: DataView, at: number): number =>
  Number(view.getBigUint64(at + 2)) * 2 ** (view.getUint16(at) - 16383 - 63);

/** Reads AIFF and AIFF-C, which most browsers cannot. Gives nothing for any other file. */
export function decodeAiff(bytes: ArrayBuffer): Samples | undefined {
  const file = new DataView(bytes);
  const form = fourLetters(file, 8);
  if (fourLetters(file, 0) !== 'FORM' || (form !== 'AIFF' && form !== 'AIFC')) return undefined;
  const chunks = readChunks(file, false);
  const [common, sound] = [chunks.get('COMM'), orRestOfFile(chunks.get('SSND'))];
  if (!common || !sound || common.byteLength < 18 || sound.byteLength < 8) return undefined;
  const codec = form === 'AIFC' ? fourLetters(common, 18).toLowerCase() : 'none';
  const compression = COMPRESSIONS.get(codec);
  if (!compression) return undefined;

  const layout: PcmLayout = {
    channelCount: common.getUint16(0),
    bytesPerSample: Math.ceil(common.getUint16(6) / 8),
    sampleRate: readExtended(common, 8),
    encoding: 'signed',
    littleEndian: false,
    ...compression,
  };
  const data = viewFrom(sound, 8 + sound.getUint32(0));
  if (codec === 'ima4') return decodeQuickTimeAdpcm(data, layout);
  const length = common.getUint32(2) * layout.channelCount * layout.bytesPerSample;
  return readPcm(viewFrom(data, 0, length || Infinity), layout);
}
