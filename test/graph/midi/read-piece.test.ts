import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readMidiFile } from '../../../graph/midi/read-events.ts';
import { readPiece } from '../../../graph/midi/read-piece.ts';
import { SvgError } from '../../../graph/svg/errors.ts';
import { chunk, name, note, smf, tempo } from '../../support/midi-files.ts';

function read(bytes: Uint8Array | number[]) {
  const warnings: string[] = [];
  const piece = readPiece(readMidiFile(Uint8Array.from(bytes), (text) => warnings.push(text)));
  const notes = piece.parts.map((part) =>
    part.notes.map(({ at, length, key }) => `${key}@${at}:${length}`).join(' '),
  );
  return { ...piece, notes, warnings };
}

const TWO_NOTES = [note(0, 60), note(0, 62, 48)];
const plain = smf([TWO_NOTES]);

test.each<[string, Uint8Array | number[]]>([
  ['type 0', smf([TWO_NOTES], { format: 0 })],
  [
    'running status, across a meta event too',
    smf([
      [
        [0, 0x90, 60, 99, 96, 60, 0],
        [0, 0xff, 1, 0],
        [0, 62, 99, 48, 62, 0],
      ],
    ]),
  ],
  ['an unknown chunk', [...plain.subarray(0, 14), ...chunk('XFIH', [1, 2, 3]), ...plain.subarray(14)]],
  ['a RIFF wrapper', [...Buffer.from('RIFF\0\0\0\0RMIDdata'), plain.length, 0, 0, 0, ...plain]],
  ['SMPTE time, whatever its tempo', smf([[tempo(0, 1e6), ...TWO_NOTES]], { division: 0xe808 })],
])('reads %s', (_, bytes) => {
  expect(read(bytes)).toMatchObject({ notes: ['60@0:1 62@1:0.5'], tempos: [], warnings: [] });
});

test('the tracks of type 2 follow one another', () => {
  expect(read(smf([TWO_NOTES, [note(0, 64)]], { format: 2 })).notes).toEqual(['60@0:1 62@1:0.5', '64@2:1']);
});

test('notes that overlap on one key end in the order that they began, and one with no end lasts to the last event', () => {
  const events = [
    [0, 0x90, 60, 99],
    [48, 0x90, 60, 99],
    [0, 0x90, 70, 99],
    [48, 0x80, 60, 0],
    [96, 0x80, 60, 0],
  ];
  expect(read(smf([events])).notes).toEqual(['60@0:1 60@0.5:1.5 70@0.5:1.5']);
});

test('a note-off in another track ends a note only if its own track has none for it', () => {
  const strays = [
    [48, 0x80, 60, 0],
    [0, 0x80, 62, 0],
  ];
  expect(read(smf([[[0, 0x90, 60, 99], note(0, 62, 96)], strays])).notes).toEqual(['60@0:0.5 62@0:1']);
});

test("each channel of each track is a part, with its channel's controls from every track", () => {
  const range = [
    [0, 0xb1, 101, 0],
    [0, 100, 0],
    [0, 6, 12],
    [0, 38, 50],
    [0, 0xe1, 0, 0],
  ];
  const { title, parts } = read(
    smf([
      [name('Suite'), ...range],
      [name('Duo'), note(1, 60), note(9, 36)],
    ]),
  );
  expect(title).toBe('Suite');
  expect(parts).toMatchObject([
    {
      name: 'Duo',
      channel: 1,
      isDrums: false,
      controls: [
        { control: 'bend-range', value: 12.5 },
        { control: 'bend', value: -8192 },
      ],
    },
    { name: 'Duo', channel: 9, isDrums: true, controls: [] },
  ]);
});

test.each([
  ['Flûte à bec', [...Buffer.from('Flûte à bec', 'latin1')]],
  ['Größe', [...Buffer.from('Größe', 'latin1')]],
  ['Flûte', [...Buffer.from('Flûte')]],
  ['ピアノ', [0x83, 0x73, 0x83, 0x41, 0x83, 0x6d]],
  ['Скрипка', [0xd1, 0xea, 0xf0, 0xe8, 0xef, 0xea, 0xe0]],
  ['Bass', [...Buffer.from('Bass\0\0\x01')]],
])('reads the name %s', (text, bytes) => {
  expect(read(smf([[name(bytes), note(0, 60)]])).title).toBe(text);
});

test('a file that is cut off gives what it has, and a warning', () => {
  expect(read(smf([TWO_NOTES, [note(1, 50), note(1, 52)]]).subarray(0, -10))).toMatchObject({
    notes: ['60@0:1 62@1:0.5', '50@0:1'],
    warnings: ['The file is cut off in track 2 of 2. What comes before is kept.'],
  });
});

test('a damaged file gives notes that make sense, or is refused in words', () => {
  const file = smf([
    [name('A'), tempo(0, 400_000), [0, 0xff, 0x58, 4, 3, 2, 24, 8]],
    [[0, 0xb0, 7, 90], [0, 0xf0, 2, 1, 0xf7], ...TWO_NOTES],
  ]);
  const damage = fc.array(fc.tuple(fc.nat(file.length - 1), fc.nat(255)), { maxLength: 5 });
  const property = fc.property(damage, (changes) => {
    const bytes = file.slice();
    for (const [at, value] of changes) bytes[at] = value;
    try {
      return read(bytes).parts.every(({ notes }) =>
        notes.every(({ at, length, key }) => at >= 0 && length >= 0 && key < 128),
      );
    } catch (error) {
      return error instanceof SvgError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
