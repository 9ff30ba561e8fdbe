import type { CodedSound } from '../containers/coded-sound.ts';
import { joinBytes, refuseTooLong, type Samples } from '../pcm.ts';
import { BitReader } from './bit-reader.ts';
import { decodeInHost } from './host-decoder.ts';

const RATES = [
  96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000, 7350,
];
const PACKET_FRAMES = 1024;
const LOW_COMPLEXITY = 2;
/** HE-AAC, versions 1 and 2: a plain stream at half the rate, with its treble described beside it. */
const HIGH_EFFICIENCY = [5, 29];
const ADTS_HEADER = 7;

/**
 * The one codec that is left to the host, since no decoder of it has a licence that fits ours. Hosts differ
 * in what they make of an MP4 file's delay, so they get the bare packets, as ADTS, which states none.
 * The setup is an AudioSpecificConfig.
 */
export async function decode({
  setup,
  packets,
  delay,
  sampleRate: stated = 0,
}: CodedSound): Promise<Samples> {
  const fields = new BitReader(setup);
  const [kind, rateIndex, layout] = [fields.read(5), fields.read(4), fields.read(4)];
  const coreRate = RATES[rateIndex];
  if (!coreRate) throw new Error('The AAC stream has no usual sample rate.');
  const isDoubled = HIGH_EFFICIENCY.includes(kind) || stated === 2 * coreRate;
  const profile = (HIGH_EFFICIENCY.includes(kind) ? LOW_COMPLEXITY : kind) - 1;
  const factor = isDoubled ? 2 : 1;
  const frames = packets.length * PACKET_FRAMES * factor;
  refuseTooLong(frames * Math.max(1, layout));

  const stream = packets.flatMap((packet) => {
    const size = packet.length + ADTS_HEADER;
    const format = [(profile << 6) | (rateIndex << 2) | (layout >> 2), (layout << 6) | (size >> 11)];
    return [[0xff, 0xf1, ...format, size >> 3, (size << 5) | 0x1f, 0xfc], packet];
  });
  const { sampleRate, channels } = await decodeInHost(joinBytes(stream).buffer, coreRate * factor);
  // A host that guesses at a delay drops it from the start. Putting it back lets the stated one be cut.
  const whole = (samples: Float32Array<ArrayBuffer>): Float32Array<ArrayBuffer> => {
    if (samples.length >= frames) return samples;
    const padded = new Float32Array(frames);
    padded.set(samples, frames - samples.length);
    return padded;
  };
  // The first packet has none before it to overlap with, so it is delay even where the file states none.
  const start = delay ? 0 : PACKET_FRAMES * factor;
  return { sampleRate, channels: channels.map((samples) => whole(samples).subarray(start)) };
}
