import { clamp } from '../../../graph/values/taper.ts';
import { isPlausible, refuseTooLong, type Samples, viewFrom } from '../pcm.ts';

// ADPCM stores each sample as four bits of difference from a prediction, in a step that adapts.

interface BlockLayout {
  readonly channelCount: number;
  readonly sampleRate: number;
  /** In bytes, for all channels. */
  readonly blockSize: number;
}

/** Hands each 16-bit sample of one channel of a block to `put`. */
type BlockDecoder = (block: DataView, channel: number, put: (sample: number) => void) => void;

const toShort = (sample: number): number => clamp(sample, -32_768, 32_767);

function decodeBlocks(
  data: DataView,
  layout: BlockLayout,
  headerSize: number,
  decode: BlockDecoder,
): Samples | undefined {
  const { channelCount, sampleRate, blockSize } = layout;
  const headers = headerSize * channelCount;
  if (!isPlausible(channelCount, sampleRate) || blockSize <= headers) return undefined;
  refuseTooLong(2 * data.byteLength);
  const decoded = Array.from({ length: channelCount }, (_, channel) => {
    const samples = new Float32Array(Math.ceil((2 * data.byteLength) / channelCount));
    let length = 0;
    for (let at = 0; at + headers <= data.byteLength; at += blockSize) {
      decode(viewFrom(data, at, blockSize), channel, (sample) => {
        samples[length++] = sample / 2 ** 15;
      });
    }
    return samples.subarray(0, length);
  });
  const frames = Math.min(...decoded.map(({ length }) => length));
  return { sampleRate, channels: decoded.map((samples) => samples.subarray(0, frames)) };
}

const IMA_STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97,
  107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724,
  796, 876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026,
  4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500,
  20350, 22385, 24623, 27086, 29794, 32767,
];

/** Gives what decodes a byte, whose lower half comes first. */
function imaDecoder(
  first: number,
  firstIndex: number,
  put: (sample: number) => void,
): (byte: number) => void {
  let [sample, index] = [first, firstIndex];
  const next = (code: number): void => {
    const step = IMA_STEPS[index] ?? 0;
    const size =
      (step >> 3) + (code & 4 ? step : 0) + (code & 2 ? step >> 1 : 0) + (code & 1 ? step >> 2 : 0);
    sample = toShort(code & 8 ? sample - size : sample + size);
    index = clamp(index + (code & 4 ? 2 * (code & 3) + 2 : -1), 0, IMA_STEPS.length - 1);
    put(sample);
  };
  return (byte) => {
    next(byte & 15);
    next(byte >> 4);
  };
}

/** As WAV has it: the channels take turns, four bytes at a time. */
export const decodeImaAdpcm = (data: DataView, layout: BlockLayout): Samples | undefined =>
  decodeBlocks(data, layout, 4, (block, channel, put) => {
    const [start, stride] = [4 * channel, 4 * layout.channelCount];
    const first = block.getInt16(start, true);
    const next = imaDecoder(first, block.getUint8(start + 2), put);
    put(first);
    for (let at = start + stride; at + 4 <= block.byteLength; at += stride)
      for (let step = 0; step < 4; step++) next(block.getUint8(at + step));
  });

const QUICKTIME_PACKET = 34;

/** As AIFF-C has it: the channels take turns, 64 samples at a time. */
export const decodeQuickTimeAdpcm = (
  data: DataView,
  layout: Omit<BlockLayout, 'blockSize'>,
): Samples | undefined =>
  decodeBlocks(
    data,
    { ...layout, blockSize: QUICKTIME_PACKET * layout.channelCount },
    2,
    (block, channel, put) => {
      const packet = viewFrom(block, channel * QUICKTIME_PACKET, QUICKTIME_PACKET);
      if (packet.byteLength < QUICKTIME_PACKET) return;
      const next = imaDecoder(packet.getInt16(0) & ~0x7f, packet.getUint8(1) & 0x7f, put);
      for (let at = 2; at < QUICKTIME_PACKET; at++) next(packet.getUint8(at));
    },
  );

/** The weights of the last two samples, in 256ths. */
const PREDICTORS = [
  [256, 0],
  [512, -256],
  [0, 0],
  [192, 64],
  [240, 0],
  [460, -208],
  [392, -232],
];
/** What each code does to the step, in 256ths. */
const GROWTH = [230, 230, 230, 230, 307, 409, 512, 614, 768, 614, 512, 409, 307, 230, 230, 230];

export const decodeMicrosoftAdpcm = (data: DataView, layout: BlockLayout): Samples | undefined =>
  decodeBlocks(data, layout, 7, (block, channel, put) => {
    const { channelCount } = layout;
    const field = (index: number): number =>
      block.getInt16((1 + 2 * index) * channelCount + 2 * channel, true);
    const [near = 0, far = 0] = PREDICTORS[block.getUint8(channel)] ?? [];
    let [step, last, earlier] = [field(0), field(1), field(2)];
    put(earlier);
    put(last);
    for (let half = 14 * channelCount + channel; half < 2 * block.byteLength; half += channelCount) {
      const code = (block.getUint8(half >> 1) >> (half % 2 ? 0 : 4)) & 15;
      const prediction = Math.trunc((last * near + earlier * far) / 256);
      earlier = last;
      last = toShort(prediction + (code < 8 ? code : code - 16) * step);
      step = clamp(Math.floor((step * (GROWTH[code] ?? 0)) / 256), 16, 2 ** 21);
      put(last);
    }
  });
