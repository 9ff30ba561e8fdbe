import { createEncoder } from 'wasm-media-encoders';
import lameUrl from 'wasm-media-encoders/wasm/mp3?url&inline';
import { fromBase64 } from '../../../graph/files/base64.ts';
import { mpegFrameAt } from '../containers/raw-streams.ts';
import { joinBytes } from '../pcm.ts';
import { bigEndianBytes, blocksOf, type SoundEncoder, titleBytes } from './encoder.ts';

/** LAME puts so many frames of silence before the sound, and at least so many after it. */
const ENCODER_DELAY = 576;
const LOWEST_MPEG_1_RATE = 32_000;
const UTF_8 = 3;

const text = (letters: string): Uint8Array => new TextEncoder().encode(letters);

/** ID3v2.4, whose sizes have seven bits to a byte. */
function id3Tag(title: string): Uint8Array<ArrayBuffer> {
  const sizeOf = ({ length }: Uint8Array): number[] =>
    [21, 14, 7, 0].map((shift) => (length >> shift) & 0x7f);
  const content = joinBytes([[UTF_8], titleBytes(title)]);
  const frame = joinBytes([text('TIT2'), sizeOf(content), [0, 0], content]);
  return joinBytes([text('ID3'), [4, 0, 0], sizeOf(frame), frame]);
}

function crc16(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return crc;
}

/**
 * A frame with no sound, whose LAME tag tells a player how much silence to cut from each end. LAME itself
 * would write it last. At a constant bit rate it follows from the length, so it can go first in a stream.
 */
function infoFrame(firstBytes: Uint8Array, frames: number): Uint8Array<ArrayBuffer> {
  const header = mpegFrameAt(firstBytes, 0);
  if (!header) throw new Error('The MP3 encoder gave no frame.');
  const { size, samples, sampleRate } = header;
  const count = Math.ceil((frames + 2 * ENCODER_DELAY) / samples);
  const padding = count * samples - frames - ENCODER_DELAY;
  const tag = joinBytes([
    firstBytes.subarray(0, 4),
    new Uint8Array(sampleRate >= LOWEST_MPEG_1_RATE ? 32 : 17),
    // The flags say that the count of frames follows, and nothing else.
    ...[text('Info'), bigEndianBytes(1, 4), bigEndianBytes(count, 4)],
    // After the version, 1 says that the bit rate is constant.
    ...[
      text('LAME3.100'),
      [1],
      new Uint8Array(11),
      bigEndianBytes(ENCODER_DELAY * 2 ** 12 + padding, 3),
      new Uint8Array(10),
    ],
  ]);
  return joinBytes([tag, bigEndianBytes(crc16(tag), 2), new Uint8Array(size - tag.length - 2)]);
}

/** At 256 kbit/s, or the 160 that is the most for rates below 32 kHz. */
export const encodeMp3: SoundEncoder = async function* (blocks, { sampleRate, frames, title }) {
  // The library's own way is to fetch a data URL, which a page's security policy may forbid.
  const encoder = await createEncoder(
    'audio/mpeg',
    fromBase64(lameUrl.slice(lameUrl.indexOf(',') + 1)) ?? '',
  );
  const bitrate = sampleRate >= LOWEST_MPEG_1_RATE ? 256 : 160;
  // Below 192 kbit/s, LAME turns the sound down by 5% on its way in.
  const gain = bitrate < 192 ? 1 / 0.95 : 1;
  encoder.configure({ channels: 2, sampleRate, outputSampleRate: sampleRate as 48_000, bitrate });
  if (title) yield id3Tag(title);

  let hasBegun = false;
  const copied = (bytes: Uint8Array): Uint8Array<ArrayBuffer> => {
    const parts = hasBegun || bytes.length === 0 ? [bytes] : [infoFrame(bytes, frames), bytes];
    hasBegun ||= bytes.length > 0;
    return joinBytes(parts);
  };
  for await (const block of blocks)
    for (const part of blocksOf(block))
      yield copied(encoder.encode(part.map((samples) => samples.map((sample) => sample * gain))));
  yield copied(encoder.finalize());
};
