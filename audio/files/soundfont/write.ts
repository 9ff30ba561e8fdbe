import { joinBytes } from '../pcm.ts';
import { NAME_SIZE } from './read.ts';
import { type FontInstrument, type FontPreset, GENERATORS, type SoundFont, type Zone } from './soundfont.ts';

/** The specification asks for so many frames of silence after each sample. */
const GAP_FRAMES = 46;
const MONO = 1;

const shorts = (...values: number[]): number[] =>
  values.flatMap((value) => [value & 0xff, (value >> 8) & 0xff]);
const longs = (...values: number[]): number[] => values.flatMap((value) => shorts(value, value >> 16));
const letters = (text: string): number[] => [...text].map((letter) => letter.charCodeAt(0));
const nameField = (name: string): number[] => letters(name.slice(0, NAME_SIZE - 1).padEnd(NAME_SIZE, '\0'));

function chunk(name: string, parts: readonly ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const size = parts.reduce((sum, { length }) => sum + length, 0);
  return joinBytes([letters(name), longs(size), ...parts, size % 2 ? [0] : []]);
}

/** The four tables of the presets or of the instruments, under `names`. */
function zoneTables<Owner extends FontInstrument>(
  names: readonly string[],
  owners: readonly Owner[],
  header: (owner: Owner | undefined, firstZone: number) => number[],
): Uint8Array[] {
  const [headers, bags, modulators, generators]: [number[][], number[][], number[][], number[][]] = [
    [],
    [],
    [],
    [],
  ];
  for (const owner of owners) {
    headers.push(header(owner, bags.length));
    for (const zone of owner.zones) {
      bags.push(shorts(generators.length, modulators.length));
      for (const [number, value] of zone.generators) generators.push(shorts(number, value));
      for (const { source, target, amount, secondSource, transform } of zone.modulators)
        modulators.push(shorts(source, target, amount, secondSource, transform));
    }
  }
  headers.push(header(undefined, bags.length));
  bags.push(shorts(generators.length, modulators.length));
  const tables = [headers, bags, [...modulators, shorts(0, 0, 0, 0, 0)], [...generators, shorts(0, 0)]];
  return tables.map((records, index) => chunk(names[index] ?? '', records));
}

export function writeSoundFont({ info, presets, instruments, samples }: SoundFont): Uint8Array<ArrayBuffer> {
  let next = 0;
  const sampleHeaders = samples.map(
    ({ name, bytes, loopStart, loopEnd, sampleRate, rootKey, correction }) => {
      const [start, end] = [next, next + bytes.length / 2];
      next = end + GAP_FRAMES;
      return [
        ...nameField(name),
        ...longs(start, end, start + loopStart, start + loopEnd, sampleRate),
        rootKey,
        correction,
        ...shorts(0, MONO),
      ];
    },
  );
  const tables = [
    ...zoneTables(['phdr', 'pbag', 'pmod', 'pgen'], presets, (preset, first) => [
      ...nameField(preset?.name ?? 'EOP'),
      ...shorts(preset?.program ?? 0, preset?.bank ?? 0, first),
      ...longs(0, 0, 0),
    ]),
    ...zoneTables(['inst', 'ibag', 'imod', 'igen'], instruments, (instrument, first) => [
      ...nameField(instrument?.name ?? 'EOI'),
      ...shorts(first),
    ]),
    chunk('shdr', [...sampleHeaders, nameField('EOS'), new Uint8Array(26)]),
  ];
  const data = chunk(
    'smpl',
    samples.flatMap(({ bytes }) => [bytes, new Uint8Array(2 * GAP_FRAMES)]),
  );
  return chunk('RIFF', [
    letters('sfbk'),
    chunk('LIST', [info]),
    chunk('LIST', [letters('sdta'), data]),
    chunk('LIST', [letters('pdta'), ...tables]),
  ]);
}

/** The members that `generator` names in the owners' zones, and the owners with those numbered afresh. */
function keepUsed<Owner extends FontInstrument, Member>(
  owners: readonly Owner[],
  generator: number,
  members: readonly Member[],
): [Owner[], Member[]] {
  const numbers = new Map<Member, number>();
  const renumber = (zone: Zone): Zone[] => {
    const index = zone.generators.get(generator);
    if (index === undefined) return [zone];
    const member = members[index & 0xffff];
    if (!member) return [];
    numbers.set(member, numbers.get(member) ?? numbers.size);
    return [{ ...zone, generators: new Map(zone.generators).set(generator, numbers.get(member) ?? 0) }];
  };
  return [owners.map((owner) => ({ ...owner, zones: owner.zones.flatMap(renumber) })), [...numbers.keys()]];
}

/** A file with only these of a font's presets, and what they are made of. */
export function writePresets(
  font: SoundFont,
  wanted: ReadonlySet<FontPreset | undefined>,
): Uint8Array<ArrayBuffer> {
  const [presets, used] = keepUsed(
    font.presets.filter((preset) => wanted.has(preset)),
    GENERATORS.instrument,
    font.instruments,
  );
  const [instruments, samples] = keepUsed(used, GENERATORS.sample, font.samples);
  return writeSoundFont({ info: font.info, presets, instruments, samples });
}
