import type { CodedSound } from '../containers/coded-sound.ts';
import type { ChannelOrder } from '../mix-down.ts';
import { isPlausible, refuseTooLong, type Samples, viewOf } from '../pcm.ts';
import { BitReader, toSigned } from './bit-reader.ts';

// Apple Lossless: an adaptive linear predictor, whose errors are stored in an adaptive Rice code.

const ORDER: ChannelOrder = {
  3: ['C', 'L', 'R'],
  4: ['C', 'L', 'R', 'SC'],
  5: ['C', 'L', 'R', 'SL', 'SR'],
  6: ['C', 'L', 'R', 'SL', 'SR', 'LFE'],
  7: ['C', 'L', 'R', 'SL', 'SR', 'SC', 'LFE'],
  8: ['C', 'L', 'R', 'L', 'R', 'SL', 'SR', 'LFE'],
};

/** How many channels each kind of element holds: a single one, a pair, and the low-frequency channel. */
const ELEMENT_CHANNELS: Readonly<Record<number, number>> = { 0: 1, 1: 2, 3: 1 };
const LONGEST_PACKET = 2 ** 16;

interface Settings {
  readonly packetFrames: number;
  readonly depth: number;
  /** How fast the Rice code's running mean follows, where it starts, and the most bits of a remainder. */
  readonly pace: number;
  readonly firstMean: number;
  readonly mostBits: number;
}

interface Predictor {
  readonly mode: number;
  readonly shift: number;
  readonly paceFactor: number;
  /** The first is for the latest sample. */
  readonly weights: Int16Array;
}

/** A quotient in unary and a remainder in truncated binary. Nine ones announce a plain number of `width` bits. */
function readRice(reader: BitReader, bits: number, width: number): number {
  let quotient = 0;
  while (quotient < 9 && reader.read(1)) quotient++;
  if (quotient === 9) return reader.read(width);
  if (bits === 1) return quotient;
  const remainder = reader.read(bits);
  if (remainder < 2) reader.position--;
  return quotient * (2 ** bits - 1) + Math.max(0, remainder - 1);
}

function readErrors(
  reader: BitReader,
  frames: number,
  width: number,
  settings: Settings,
  factor: number,
): Int32Array {
  const errors = new Int32Array(frames);
  const pace = (settings.pace * factor) >> 2;
  let [mean, afterZeros] = [settings.firstMean, 0];
  for (let at = 0; at < frames; at++) {
    const bits = Math.min(31 - Math.clz32((mean >>> 9) + 3), settings.mostBits);
    const code = readRice(reader, bits, width) + afterZeros;
    errors[at] = (code >>> 1) ^ -(code & 1);
    mean = code > 0xffff ? 0xffff : mean + code * pace - ((mean * pace) >>> 9);
    afterZeros = 0;
    // In a quiet passage, each value is followed by a count of zeros.
    if (mean < 128 && at + 1 < frames) {
      const zeros = readRice(
        reader,
        Math.min(Math.clz32(mean) - 24 + ((mean + 16) >> 6), settings.mostBits),
        16,
      );
      at += zeros;
      afterZeros = zeros < 0xffff ? 1 : 0;
      mean = 0;
    }
  }
  return errors;
}

function accumulate(samples: Int32Array, end: number, width: number): void {
  for (let at = 1; at < end; at++) samples[at] = toSigned((samples[at] ?? 0) + (samples[at - 1] ?? 0), width);
}

/** Turns errors into samples, in place. After each one the weights take a step that would have lessened it. */
function predict(samples: Int32Array, { mode, shift, weights }: Predictor, width: number): void {
  const order = weights.length;
  if (mode !== 0) accumulate(samples, samples.length, width);
  if (order === 0) return;
  // The highest order stands for plain differences, with which every other order starts.
  const warmUp = order === 31 ? samples.length : Math.min(order + 1, samples.length);
  accumulate(samples, warmUp, width);
  for (let at = warmUp; at < samples.length; at++) {
    const base = samples[at - order - 1] ?? 0;
    let sum = (1 << shift) >> 1;
    for (let tap = 0; tap < order; tap++)
      sum += Math.imul(weights[tap] ?? 0, (samples[at - 1 - tap] ?? 0) - base);
    let error = samples[at] ?? 0;
    samples[at] = toSigned(base + (sum >> shift) + error, width);
    const direction = Math.sign(error);
    for (let tap = order - 1; tap >= 0 && error * direction > 0; tap--) {
      const difference = base - (samples[at - 1 - tap] ?? 0);
      const sign = Math.sign(difference) * direction;
      weights[tap] = (weights[tap] ?? 0) - sign;
      error -= (order - tap) * ((difference * sign) >> shift);
    }
  }
}

function readInterleaved(count: number, frames: number, read: () => number): Int32Array[] {
  const channels = Array.from({ length: count }, () => new Int32Array(frames));
  for (let at = 0; at < frames; at++) for (const samples of channels) samples[at] = read();
  return channels;
}

function readElement(reader: BitReader, count: number, settings: Settings): Int32Array[] {
  reader.read(16);
  const [isShort, lowBits, isVerbatim] = [reader.read(1), 8 * reader.read(2), reader.read(1)];
  const frames = Math.min(isShort ? reader.read(32) : Infinity, settings.packetFrames);
  if (isVerbatim) return readInterleaved(count, frames, () => reader.readSigned(settings.depth));

  const [mixShift, mixWeight] = [reader.read(8), reader.readSigned(8)];
  const predictors = Array.from({ length: count }, (): Predictor => {
    const [mode, shift, paceFactor, length] = [
      reader.read(4),
      reader.read(4),
      reader.read(3),
      reader.read(5),
    ];
    return { mode, shift, paceFactor, weights: Int16Array.from({ length }, () => reader.read(16)) };
  });
  // The lowest bytes of deep samples are noise, and are stored as they are.
  const lows = readInterleaved(count, frames, () => reader.read(lowBits));
  const width = settings.depth - lowBits + count - 1;
  const channels = predictors.map((predictor) => {
    const samples = readErrors(reader, frames, width, settings, predictor.paceFactor);
    predict(samples, predictor, width);
    return samples;
  });
  const [mid, side] = channels;
  for (let at = 0; mid && side && mixWeight !== 0 && at < frames; at++) {
    const difference = side[at] ?? 0;
    const right = (mid[at] ?? 0) - ((difference * mixWeight) >> mixShift);
    mid[at] = right + difference;
    side[at] = right;
  }
  return channels.map((samples, channel) =>
    samples.map((high, at) => (high << lowBits) | (lows[channel]?.[at] ?? 0)),
  );
}

export function decode({ setup, packets }: CodedSound): Samples {
  const fields = viewOf(setup);
  const [depth = 0, pace = 0, firstMean = 0, mostBits = 0, channelCount = 0] = setup.subarray(5);
  const settings = { packetFrames: fields.getUint32(0), depth, pace, firstMean, mostBits };
  const sampleRate = fields.getUint32(20);
  if (!isPlausible(channelCount, sampleRate) || settings.packetFrames > LONGEST_PACKET)
    throw new Error('The ALAC settings make no sense.');
  const most = packets.length * settings.packetFrames;
  refuseTooLong(most * channelCount);

  const channels = Array.from({ length: channelCount }, () => new Float32Array(most));
  const scale = 2 ** (1 - depth);
  let frames = 0;
  for (const packet of packets) {
    const reader = new BitReader(packet);
    const decoded: Int32Array[] = [];
    while (decoded.length < channelCount) {
      const count = ELEMENT_CHANNELS[reader.read(3)];
      if (!count) break;
      decoded.push(...readElement(reader, count, settings));
    }
    if (reader.isOverrun) break;
    channels.forEach((samples, channel) => {
      decoded[channel]?.forEach((sample, at) => {
        samples[frames + at] = sample * scale;
      });
    });
    frames += decoded[0]?.length ?? 0;
  }
  return {
    sampleRate,
    channels: channels.map((samples) => samples.subarray(0, frames)),
    speakers: ORDER[channelCount],
  };
}
