import { joinBytes } from '../pcm.ts';
import { appleGaps, bigEndian, type CodedSound, NO_SETUP, opusDelay, textAt } from './coded-sound.ts';
import { boxAt, boxesAt, boxesIn, numberAt, rowsOf } from './mp4-boxes.ts';

/** Enough for the longest sound that we decode. A table that claims more is damaged. */
const MOST_PACKETS = 2 ** 20;
const MPEG_AUDIO = [0x69, 0x6b];

/** Finds the codec and its setup among the nested descriptors of an `esds` box. */
function readDescriptors(box: Uint8Array): Pick<CodedSound, 'codec' | 'setup'> | undefined {
  for (let at = 4; at < box.length; ) {
    const tag = box[at++];
    let size = 0;
    do size = size * 128 + ((box[at] ?? 0) & 0x7f);
    while ((box[at++] ?? 0) & 0x80);
    if (tag === 4 && MPEG_AUDIO.includes(box[at] ?? 0)) return { codec: 'mp3', setup: NO_SETUP };
    if (tag === 5) return { codec: 'aac', setup: box.subarray(at, at + size) };
    // The stream's descriptor and the decoder's each hold the next, after fields of their own.
    at += tag === 3 ? 3 : tag === 4 ? 13 : size;
  }
  return undefined;
}

/** The fields of `dOps` are those of an `OpusHead` packet, but big-endian. */
function opusHead(box: Uint8Array): Uint8Array {
  const swapped = (start: number, end: number): Uint8Array => box.slice(start, end).reverse();
  return joinBytes([
    new Uint8Array(8),
    box.subarray(0, 2),
    swapped(2, 4),
    swapped(4, 8),
    swapped(8, 10),
    box.subarray(10),
  ]);
}

function readCodec(
  table: Uint8Array,
): Pick<CodedSound, 'codec' | 'setup' | 'sampleRate' | 'delay'> | undefined {
  const [entry] = boxesIn(boxAt(table, 'stsd').subarray(8));
  if (!entry) return undefined;
  // QuickTime's later versions have more fields, and wrap the codec's box in one called `wave`.
  const children = entry.content.subarray([28, 44, 64][numberAt(entry.content, 8, 2)]);
  const child = (name: string): Uint8Array => boxesAt(children, name)[0] ?? boxAt(children, `wave/${name}`);
  if (entry.name === 'alac') return { codec: 'alac', setup: child('alac').subarray(4) };
  if (entry.name === 'fLaC') return { codec: 'flac', setup: child('dfLa').subarray(8) };
  if (entry.name === 'Opus') {
    const setup = opusHead(child('dOps'));
    return { codec: 'opus', setup, delay: opusDelay(setup) };
  }
  const described = entry.name === 'mp4a' ? readDescriptors(child('esds')) : undefined;
  return described && { ...described, sampleRate: numberAt(entry.content, 24, 2) };
}

/** Where a packet lies in the file. */
type Span = readonly [start: number, size: number];

/** Packets lie end to end in chunks. Three tables give their sizes, the chunks' places, and each chunk's count. */
function* spansInTable(table: Uint8Array): Generator<Span> {
  const sizes = boxAt(table, 'stsz');
  const [commonSize, count] = [numberAt(sizes, 4), numberAt(sizes, 8)];
  const chunks = [...rowsOf(boxAt(table, 'stco'), 4), ...rowsOf(boxAt(table, 'co64'), 8)].map(bigEndian);
  const counts = new Map(
    rowsOf(boxAt(table, 'stsc'), 12).map((row) => [numberAt(row, 0) - 1, numberAt(row, 4)]),
  );
  let [index, perChunk] = [0, 0];
  for (const [chunk, start] of chunks.entries()) {
    perChunk = counts.get(chunk) ?? perChunk;
    for (let at = start, end = Math.min(count, index + perChunk); index < end; index++) {
      const size = commonSize || numberAt(sizes, 12 + 4 * index);
      yield [at, size];
      at += size;
    }
  }
}

/** A recorder writes fragments, each with tables of its own. Flags say which of their fields are there. */
function* spansInFragments(file: Uint8Array, trackId: number): Generator<Span> {
  const sizeOf = (flags: number, bits: readonly number[]): number =>
    4 * bits.filter((bit) => flags & bit).length;
  for (const { name, start, content } of boxesIn(file)) {
    for (const fragment of name === 'moof' ? boxesAt(content, 'traf') : []) {
      const header = boxAt(fragment, 'tfhd');
      if (numberAt(header, 4) !== trackId) continue;
      const options = numberAt(header, 0);
      const base = options & 1 ? numberAt(header, 8, 8) : start;
      const commonSize = numberAt(header, 8 + sizeOf(options, [1, 1, 2, 8]));
      let at = base;
      for (const run of boxesAt(fragment, 'trun')) {
        const flags = numberAt(run, 0);
        if (flags & 1) at = base + (numberAt(run, 8) | 0);
        const [first, stride] = [
          8 + sizeOf(flags, [1, 4, 0x100]),
          sizeOf(flags, [0x100, 0x200, 0x400, 0x800]),
        ];
        for (let index = 0; index < numberAt(run, 4); index++) {
          const size = flags & 0x200 ? numberAt(run, first + index * stride) : commonSize;
          yield [at, size];
          at += size;
        }
      }
    }
  }
}

/** The field after a header's version and two dates: a time scale, or a track's id. */
const afterDates = (header: Uint8Array): number => numberAt(header, header[0] === 1 ? 20 : 12);

/** The edit list says which part of the track is the sound. */
function readTiming(movie: Uint8Array, track: Uint8Array): Pick<CodedSound, 'delay' | 'duration'> {
  const [movieScale, scale] = [afterDates(boxAt(movie, 'mvhd')), afterDates(boxAt(track, 'mdia/mdhd'))];
  const apple = appleGaps(boxAt(movie, 'udta'));
  if (apple) return { delay: apple.delay / scale, duration: apple.frames / scale };

  const rows = rowsOf(boxAt(track, 'mdia/minf/stbl/stts'), 8);
  const ticks =
    boxAt(movie, 'mvex').length > 0
      ? Infinity
      : rows.reduce((sum, row) => sum + numberAt(row, 0) * numberAt(row, 4), 0);
  const list = boxAt(track, 'edts/elst');
  const width = list[0] === 1 ? 8 : 4;
  // An edit that starts at -1 is a pause.
  const edits = rowsOf(list, 2 * width + 4).filter((row) => row[width] !== 0xff);
  const [edit] = edits;
  if (!edit) return { duration: ticks / scale };
  const delay = numberAt(edit, width, width) / scale;
  const [rest, stated] = [ticks / scale - delay, numberAt(edit, 0, width) / movieScale];
  // The edit's length is in the movie's coarse ticks, so the track's own is better where they agree.
  const isCut = edits.length === 1 && stated > 0 && rest - stated > 1 / movieScale;
  return { delay, duration: isCut ? stated : rest };
}

/** The first sound track of an MP4, M4A or QuickTime file. */
export function readMp4(file: Uint8Array): CodedSound | undefined {
  if (!/^(ftyp|moov|mdat|wide|free)$/.test(textAt(file, 4, 4))) return undefined;
  const movie = boxAt(file, 'moov');
  for (const track of boxesAt(movie, 'trak')) {
    const table = boxAt(track, 'mdia/minf/stbl');
    const codec = readCodec(table);
    if (!codec) continue;
    const packets: Uint8Array[] = [];
    let total = 0;
    for (const spans of [spansInTable(table), spansInFragments(file, afterDates(boxAt(track, 'tkhd')))]) {
      for (const [start, size] of spans) {
        total += size;
        if (Math.max(total, start + size) > file.length || packets.length === MOST_PACKETS) break;
        packets.push(file.subarray(start, start + size));
      }
    }
    return { ...codec, ...readTiming(movie, track), packets };
  }
  return undefined;
}
