import { fourLetters, viewFrom } from './pcm.ts';

/** An Opus stream, out of its container. */
export interface OpusStream {
  /** The `OpusHead` packet. */
  readonly header: Uint8Array;
  readonly packets: readonly Uint8Array[];
}

const isOpusHeader = (bytes: Uint8Array): boolean =>
  bytes.length >= 19 && String.fromCharCode(...bytes.subarray(0, 8)) === 'OpusHead';

/** Finds the Opus stream of an Ogg or WebM file. Gives nothing for any other file. */
export function findOpus(buffer: ArrayBuffer): OpusStream | undefined {
  const kind = fourLetters(new DataView(buffer), 0);
  if (kind === 'OggS') return inOgg(new Uint8Array(buffer));
  return kind === '\x1a\x45\xdf\xa3' ? inWebm(new Uint8Array(buffer)) : undefined;
}

const PAGE_HEADER = 27;

function inOgg(bytes: Uint8Array): OpusStream | undefined {
  const file = new DataView(bytes.buffer);
  const packets: Uint8Array[] = [];
  let pending: number[] = [];
  for (let at = 0; at + PAGE_HEADER <= bytes.length && fourLetters(file, at) === 'OggS'; ) {
    const page = viewFrom(file, at);
    const isFirstStream = page.getUint32(14) === file.getUint32(14);
    const sizes = bytes.subarray(at + PAGE_HEADER, at + PAGE_HEADER + page.getUint8(26));
    at += PAGE_HEADER + sizes.length;
    for (const size of sizes) {
      if (isFirstStream) pending.push(...bytes.subarray(at, at + size));
      at += size;
      // A full segment means that the packet goes on.
      if (!isFirstStream || size === 255) continue;
      packets.push(Uint8Array.from(pending));
      pending = [];
    }
  }
  const [header] = packets;
  return header && isOpusHeader(header) ? { header, packets: packets.slice(2) } : undefined;
}

const TRACK_ENTRY = 0xae;
const TRACK_NUMBER = 0xd7;
const CODEC_PRIVATE = 0x63a2;
const BLOCKS = [0xa3, 0xa1];
/** Segment, Tracks, TrackEntry, Cluster and BlockGroup. A recorder may not know their sizes, so we step in. */
const CONTAINERS = [0x18538067, 0x1654ae6b, TRACK_ENTRY, 0x1f43b675, 0xa0];

const bigEndian = (bytes: Uint8Array): number => bytes.reduce((value, byte) => value * 256 + byte, 0);

/** A number whose leading zero bits give its length. An id keeps the marker bit after them, and a size does not. */
function readVariable(bytes: Uint8Array, at: number): { id: number; size: number; end: number } {
  const first = bytes[at] ?? 0;
  const length = Math.clz32(first) - 23;
  const rest = bytes.subarray(at + 1, at + length);
  const withFirst = (byte: number): number => byte * 256 ** rest.length + bigEndian(rest);
  return { id: withFirst(first), size: withFirst(first & (0xff >> length)), end: at + length };
}

function inWebm(bytes: Uint8Array): OpusStream | undefined {
  const tracks: { number?: number; header?: Uint8Array }[] = [];
  const blocks: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; ) {
    const { id, end: sizeAt } = readVariable(bytes, at);
    const { size, end } = readVariable(bytes, sizeAt);
    const content = bytes.subarray(end, end + size);
    const track = tracks.at(-1) ?? {};
    if (id === TRACK_ENTRY) tracks.push({});
    if (id === TRACK_NUMBER) track.number = bigEndian(content);
    if (id === CODEC_PRIVATE && isOpusHeader(content)) track.header = content;
    if (BLOCKS.includes(id)) blocks.push(content);
    at = CONTAINERS.includes(id) ? end : end + size;
  }
  const { header, number } = tracks.find((track) => track.header) ?? {};
  const packets = blocks.flatMap((block) => {
    const { size: track, end } = readVariable(block, 0);
    // After the track come two bytes of time and one of flags.
    return track === number ? [block.subarray(end + 3)] : [];
  });
  return header && { header, packets };
}
