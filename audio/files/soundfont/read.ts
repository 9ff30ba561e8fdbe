import { fourLetters, viewFrom, viewOf } from '../pcm.ts';
import type { FontSample, SoundFont, Zone } from './soundfont.ts';

/** The bytes of one record in each table. The last record of a table only marks its end. */
export const RECORD_SIZES = {
  phdr: 38,
  pbag: 4,
  pmod: 10,
  pgen: 4,
  inst: 22,
  ibag: 4,
  imod: 10,
  igen: 4,
  shdr: 46,
} as const;
export const NAME_SIZE = 20;

/** Records find each other by indexes of 16 bits. */
const MOST_RECORDS = 2 ** 16 + 1;
/** More modulators than this in one zone are left out. */
const MOST_MODULATORS = 64;
const IN_ROM = 0x8000;

/** Every chunk by its name, those in lists too. A list goes by the name of its kind. */
function chunksIn(
  view: DataView,
  chunks = new Map<string, DataView>(),
  isList = false,
): Map<string, DataView> {
  for (let at = 4; at + 8 <= view.byteLength; ) {
    const [name, size] = [fourLetters(view, at), view.getUint32(at + 4, true)];
    const content = viewFrom(view, at + 8, size);
    if (content.byteLength < size) throw new Error('it is cut off');
    chunks.set(name === 'LIST' ? fourLetters(content, 0) : name, content);
    if (name === 'LIST' && !isList) chunksIn(content, chunks, true);
    // Some writers leave out the byte that pads an odd size.
    at += 8 + size + (size % 2 && fourLetters(view, at + 8 + size).startsWith('\0') ? 1 : 0);
  }
  return chunks;
}

const bytesIn = (view: DataView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

const nameOf = (record: DataView): string =>
  String.fromCharCode(...bytesIn(viewFrom(record, 0, NAME_SIZE)))
    .replace(/\0.*/s, '')
    .replace(/\p{Cc}/gu, ' ')
    .trim();

/** Each record owns the members from its index up to the next record's. */
function share<Member>(
  records: readonly DataView[],
  indexAt: number,
  members: readonly Member[],
): Member[][] {
  const starts = records.map((record) => record.getUint16(indexAt, true));
  if (starts.some((start, index) => start < (starts[index - 1] ?? 0)))
    throw new Error('its tables are damaged');
  return starts.slice(1).map((end, index) => members.slice(starts[index], end));
}

function readZones(bags: DataView[], generators: DataView[], modulators: DataView[]): Zone[] {
  const modulatorLists = share(bags, 2, modulators);
  return share(bags, 0, generators).map((own, index) => ({
    generators: new Map(own.map((record) => [record.getUint16(0, true), record.getInt16(2, true)])),
    modulators: (modulatorLists[index] ?? []).slice(0, MOST_MODULATORS).map((record) => ({
      source: record.getUint16(0, true),
      target: record.getUint16(2, true),
      amount: record.getInt16(4, true),
      secondSource: record.getUint16(6, true),
      transform: record.getUint16(8, true),
    })),
  }));
}

function readSample(record: DataView, data: Uint8Array): FontSample {
  const [start = 0, end = 0, loopStart = 0, loopEnd = 0, sampleRate = 0] = [20, 24, 28, 32, 36].map((at) =>
    record.getUint32(at, true),
  );
  const rootKey = record.getUint8(40);
  return {
    name: nameOf(record),
    bytes: data.subarray(2 * start, record.getUint16(44, true) & IN_ROM ? 0 : 2 * end),
    loopStart: loopStart - start,
    loopEnd: loopEnd - start,
    sampleRate,
    rootKey: rootKey > 127 ? 60 : rootKey,
    correction: record.getInt8(41),
  };
}

function parse(bytes: Uint8Array): SoundFont {
  const file = viewOf(bytes);
  if (fourLetters(file, 0) !== 'RIFF' || fourLetters(file, 8) !== 'sfbk')
    throw new Error('it is not a SoundFont (.sf2)');
  const chunks = chunksIn(viewFrom(file, 8));
  const chunk = (name: string): DataView => {
    const found = chunks.get(name);
    if (!found) throw new Error(`it is damaged: it has no "${name}" chunk`);
    return found;
  };
  if (bytesIn(chunk('ifil'))[0] === 3)
    throw new Error('its samples are compressed (.sf3). Convert it to .sf2');
  const table = (name: keyof typeof RECORD_SIZES): DataView[] => {
    const [view, size] = [chunk(name), RECORD_SIZES[name]];
    const length = Math.min(Math.floor(view.byteLength / size), MOST_RECORDS);
    return Array.from({ length }, (_, index) => viewFrom(view, index * size, size));
  };

  const [presets, instruments, data] = [table('phdr'), table('inst'), bytesIn(chunk('smpl'))];
  const presetZones = share(presets, 24, readZones(table('pbag'), table('pgen'), table('pmod')));
  const instrumentZones = share(
    instruments,
    NAME_SIZE,
    readZones(table('ibag'), table('igen'), table('imod')),
  );
  return {
    info: bytesIn(chunk('INFO')),
    presets: presets.slice(0, -1).map((record, index) => ({
      name: nameOf(record),
      program: record.getUint16(20, true),
      bank: record.getUint16(22, true),
      zones: presetZones[index] ?? [],
    })),
    instruments: instruments
      .slice(0, -1)
      .map((record, index) => ({ name: nameOf(record), zones: instrumentZones[index] ?? [] })),
    samples: table('shdr')
      .slice(0, -1)
      .map((record) => readSample(record, data)),
  };
}

const fonts = new WeakMap<Uint8Array, SoundFont>();

/**
 * The samples stay in `bytes`, and are not copied.
 * @throws {Error} with a clause that says what is wrong with the file.
 */
export function readSoundFont(bytes: Uint8Array): SoundFont {
  const font = fonts.get(bytes) ?? parse(bytes);
  fonts.set(bytes, font);
  return font;
}
