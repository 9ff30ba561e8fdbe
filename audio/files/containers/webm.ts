import { bigEndian, type Codec, type CodedSound, NO_SETUP, opusDelay, textAt } from './coded-sound.ts';

const TRACK_ENTRY = 0xae;
const TRACK_NUMBER = 0xd7;
const CODEC_ID = 0x86;
const CODEC_PRIVATE = 0x63a2;
const CODEC_DELAY = 0x56aa;
const DISCARD_PADDING = 0x75a2;
const BLOCKS = [0xa3, 0xa1];
/** Segment, Tracks, TrackEntry, Cluster and BlockGroup. A recorder may not know their sizes, so we step in. */
const PARENTS = [0x18538067, 0x1654ae6b, TRACK_ENTRY, 0x1f43b675, 0xa0];
const NANOSECONDS = 1e9;

const CODECS = new Map<string, Codec>([
  ['A_OPUS', 'opus'],
  ['A_VORBIS', 'vorbis'],
  ['A_FLAC', 'flac'],
  ['A_ALAC', 'alac'],
  ['A_AAC', 'aac'],
  ['A_MPEG/L3', 'mp3'],
]);

/** A number whose leading zero bits give its length. An id keeps the marker bit after them, and a size does not. */
function readVariable(bytes: Uint8Array, at: number): { id: number; size: number; end: number } {
  const first = bytes[at] ?? 0;
  const length = Math.clz32(first) - 23;
  const rest = bytes.subarray(at + 1, at + length);
  const withFirst = (byte: number): number => byte * 256 ** rest.length + bigEndian(rest);
  return { id: withFirst(first), size: withFirst(first & (0xff >> length)), end: at + length };
}

const [XIPH_LACING, FIXED_LACING] = [1, 2];

/** Parts packets that are "laced" into one: their count less one, the sizes of all but the last, and the packets. */
function unlace(bytes: Uint8Array, lacing: number): Uint8Array[] {
  const count = (bytes[0] ?? 0) + 1;
  const sizes: number[] = [];
  let at = 1;
  while (sizes.length < count - 1) {
    if (lacing === FIXED_LACING) sizes.push((bytes.length - 1) / count);
    else if (lacing === XIPH_LACING) {
      const start = at;
      while (bytes[at] === 255) at++;
      sizes.push(255 * (at - start) + (bytes[at++] ?? 0));
    } else {
      // After the first, each size is a difference, counted from the middle of its range.
      const { size, end } = readVariable(bytes, at);
      const before = sizes.at(-1);
      sizes.push(before === undefined ? size : Math.max(0, before + size - (2 ** (7 * (end - at) - 1) - 1)));
      at = end;
    }
  }
  return [...sizes, bytes.length].map((size) => {
    at += size;
    return bytes.subarray(at - size, at);
  });
}

/** The first sound track of a WebM or Matroska file. */
export function readWebm(bytes: Uint8Array): CodedSound | undefined {
  if (textAt(bytes, 0, 4) !== '\x1a\x45\xdf\xa3') return undefined;
  const tracks: Map<number, Uint8Array>[] = [];
  const blocks: { track: number; content: Uint8Array; padding: number }[] = [];
  for (let at = 0; at < bytes.length; ) {
    const { id, end: sizeAt } = readVariable(bytes, at);
    const { size, end } = readVariable(bytes, sizeAt);
    const content = bytes.subarray(end, end + size);
    const last = blocks.at(-1);
    if (id === TRACK_ENTRY) tracks.push(new Map());
    else if (id === DISCARD_PADDING && last) last.padding = bigEndian(content) / NANOSECONDS;
    else if (!BLOCKS.includes(id)) tracks.at(-1)?.set(id, content);
    else if (content.length === size) {
      const { size: track, end: timeAt } = readVariable(content, 0);
      blocks.push({ track, content: content.subarray(timeAt + 2), padding: 0 });
    }
    at = PARENTS.includes(id) ? end : end + size;
  }

  for (const track of tracks) {
    const field = (id: number): Uint8Array => track.get(id) ?? NO_SETUP;
    const codec = CODECS.get(textAt(field(CODEC_ID), 0, 16));
    if (!codec) continue;
    const number = bigEndian(field(TRACK_NUMBER));
    const own = blocks.filter((block) => block.track === number);
    const packets = own.flatMap(({ content }) => {
      const lacing = ((content[0] ?? 0) >> 1) & 3;
      return lacing ? unlace(content.subarray(1), lacing) : [content.subarray(1)];
    });
    const setup = field(CODEC_PRIVATE);
    return {
      codec,
      // Before STREAMINFO come the signature and the header of its block.
      setup: codec === 'flac' ? setup.subarray(8) : setup,
      packets: codec === 'vorbis' ? [...unlace(setup, XIPH_LACING), ...packets] : packets,
      delay: codec === 'opus' ? opusDelay(setup) : bigEndian(field(CODEC_DELAY)) / NANOSECONDS,
      padding: own.at(-1)?.padding,
    };
  }
  return undefined;
}
