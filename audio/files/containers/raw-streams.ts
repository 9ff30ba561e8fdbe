import { appleGaps, bigEndian, type CodedSound, NO_SETUP, textAt } from './coded-sound.ts';

// FLAC, MP3 and AAC need no container: each frame has a header that begins with a run of ones.

interface Frame {
  readonly size: number;
  /** The bits of its header that are the same throughout a stream. */
  readonly format: number;
}

interface MpegFrame extends Frame {
  readonly sampleRate: number;
  readonly samples: number;
  readonly isMono: boolean;
}

/** In kbit/s, for layers 1 to 3: of MPEG-1, and of the later versions. */
const BIT_RATES = [
  [0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
];
const LOW_BIT_RATES = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const LATER_BIT_RATES = [
  [0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
  LOW_BIT_RATES,
  LOW_BIT_RATES,
];
const MPEG_RATES = [44_100, 48_000, 32_000];
/** What the version's two bits do to the rate: MPEG-2.5, none, MPEG-2 and MPEG-1. */
const RATE_FACTORS = [0.25, 0, 0.5, 1];
/** The frames by which every MP3 decoder's filter bank is late. */
const DECODER_DELAY = 529;

export function mpegFrameAt(bytes: Uint8Array, at: number): MpegFrame | undefined {
  if (bytes[at] !== 0xff) return undefined;
  const [kind = 0, rates = 0, mode = 0] = bytes.subarray(at + 1, at + 4);
  const [factor = 0, layer] = [RATE_FACTORS[(kind >> 3) & 3], 4 - ((kind >> 1) & 3)];
  const bitRate = (factor === 1 ? BIT_RATES : LATER_BIT_RATES)[layer - 1]?.[rates >> 4];
  const sampleRate = factor * (MPEG_RATES[(rates >> 2) & 3] ?? 0);
  if (kind < 0xe0 || !bitRate || !sampleRate) return undefined;
  const samples = layer === 1 ? 384 : layer === 3 && factor < 1 ? 576 : 1152;
  const slot = layer === 1 ? 4 : 1;
  const size = slot * (Math.floor((125 * samples * bitRate) / sampleRate / slot) + ((rates >> 1) & 1));
  return { size, sampleRate, samples, isMono: mode >> 6 === 3, format: sampleRate + layer };
}

function adtsFrameAt(bytes: Uint8Array, at: number): Frame | undefined {
  if (bytes[at] !== 0xff || ((bytes[at + 1] ?? 0) & 0xf6) !== 0xf0) return undefined;
  const size = (bigEndian(bytes.subarray(at + 3, at + 6)) >> 5) & 0x1fff;
  return size > 7 ? { size, format: bigEndian(bytes.subarray(at + 2, at + 4)) >> 6 } : undefined;
}

/** A stream must begin within so many bytes, with so many frames in a row, or it is chance that looks like one. */
const MOST_JUNK = 4096;
const CONVINCING_RUN = 4;

/** The whole frames of a stream. Tags and damage between them are skipped. */
function splitFrames(
  bytes: Uint8Array,
  frameAt: (bytes: Uint8Array, at: number) => Frame | undefined,
): Uint8Array[] {
  const startsRun = (at: number, format: number, length: number): boolean => {
    if (length === 0 || at === bytes.length) return true;
    const frame = frameAt(bytes, at);
    return frame?.format === format && startsRun(at + frame.size, format, length - 1);
  };
  const frames: Uint8Array[] = [];
  let [format, expected]: (number | undefined)[] = [];
  for (let at = 0; at < (frames.length > 0 ? bytes.length : MOST_JUNK); ) {
    const frame = frameAt(bytes, at);
    const fits = frame && at + frame.size <= bytes.length && frame.format === (format ?? frame.format);
    if (fits && (at === expected || startsRun(at, frame.format, CONVINCING_RUN))) {
      frames.push(bytes.subarray(at, at + frame.size));
      format = frame.format;
      at = expected = at + frame.size;
    } else at++;
  }
  return frames;
}

/** An encoder may fill the first frame with facts in place of sound. LAME's tag there has the delay and the padding. */
function readMpeg(bytes: Uint8Array, tags: Uint8Array): CodedSound | undefined {
  const frames = splitFrames(bytes, mpegFrameAt);
  const [first = NO_SETUP] = frames;
  const header = mpegFrameAt(first, 0);
  if (!header) return undefined;
  const { sampleRate, samples } = header;
  const tagAt = textAt(first, 0, 42).search(/Xing|Info|VBRI/);
  const sound = { codec: 'mp3', setup: NO_SETUP, packets: frames.slice(tagAt < 0 ? 0 : 1) } as const;

  // Flags say which of four fields follow: the counts of frames and bytes, a seek table, and the quality.
  const flags = first[tagAt + 7] ?? 0;
  const lameAt = [4, 4, 100, 4].reduce((at, size, bit) => (flags & (1 << bit) ? at + size : at), tagAt + 8);
  const hasLameTag = tagAt >= 0 && /^(LAME|Lav[fc]|L3\.9|GOGO)/.test(textAt(first, lameAt, 4));
  const gaps = bigEndian(first.subarray(lameAt + 21, lameAt + 24));
  const count = flags & 1 ? bigEndian(first.subarray(tagAt + 8, tagAt + 12)) : 0;
  // More frames than the tag counts are another file, joined on.
  const total = Math.max(count, sound.packets.length) * samples;
  const known = hasLameTag
    ? { delay: gaps >> 12, frames: total - (gaps >> 12) - (gaps & 0xfff) }
    : appleGaps(tags);
  if (!known) return sound;
  return { ...sound, delay: (known.delay + DECODER_DELAY) / sampleRate, duration: known.frames / sampleRate };
}

function readAdts(bytes: Uint8Array): CodedSound | undefined {
  const frames = splitFrames(bytes, adtsFrameAt);
  const { format } = adtsFrameAt(frames[0] ?? NO_SETUP, 0) ?? {};
  if (format === undefined) return undefined;
  // The profile, the rate and the layout, arranged as an AudioSpecificConfig.
  const config = (((format >> 8) + 1) << 11) | ((format & 0xf0) << 3) | ((format & 7) << 3);
  const packets = frames.map((frame) => frame.subarray((frame[1] ?? 0) & 1 ? 7 : 9));
  return { codec: 'aac', setup: Uint8Array.of(config >> 8, config), packets };
}

/** Skips the metadata, whose pictures could be mistaken for frames. */
function readFlac(bytes: Uint8Array): CodedSound {
  let at = 4;
  for (let isLast = false; !isLast && at < bytes.length; at += 4 + bigEndian(bytes.subarray(at + 1, at + 4)))
    isLast = (bytes[at] ?? 0) >= 0x80;
  return { codec: 'flac', setup: bytes.subarray(8), packets: [bytes.subarray(at)] };
}

/** A FLAC, MP3 or ADTS file, after any ID3 tags. */
export function readRawStream(file: Uint8Array): CodedSound | undefined {
  let at = 0;
  while (textAt(file, at, 3) === 'ID3')
    at += 10 + file.subarray(at + 6, at + 10).reduce((size, byte) => size * 128 + byte, 0);
  const bytes = file.subarray(at);
  if (textAt(bytes, 0, 4) === 'fLaC') return readFlac(bytes);
  return readMpeg(bytes, file.subarray(0, at)) ?? readAdts(bytes);
}
