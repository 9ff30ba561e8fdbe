import { expect, test } from 'vitest';
import { pitchOfKey, readMapping, USUAL_MAPPING } from '../../../../audio/files/scala/mapping.ts';
import { readScale } from '../../../../audio/files/scala/scale.ts';

const bytesOf = (text: string) => Buffer.from(text);
const cents = (ratio: number) => expect.closeTo(1200 * Math.log2(ratio), 6);
const JUST = '! just.scl\n!\nJust major\n 7\n!\n 9/8\n 5/4\n 4/3\n 3/2\n 5/3\n 15/8\n 2/1\n';
const hertzOf = (pitch?: number) =>
  pitch === undefined ? undefined : Math.round(440 * 2 ** (pitch / 12) * 100) / 100;

test.each<[string, Uint8Array]>([
  [
    'cents, ratios and whole numbers, with words after them',
    bytesOf('Name\n3 notes\n701.955000865 fifth\n5 / 4 ! third\n2\n'),
  ],
  ['a blank description', bytesOf('! a\n\n3\n3/2\n5/4\n1200.\n')],
  ['a description that is a number', bytesOf('12\n3\n3/2\n5/4\n2/1\nthe rest is ignored')],
  ['old line ends, blank lines and Ctrl+Z', bytesOf('\r! a\rName\r3\r\r3/2\r\t5/4\r2/1\x1a')],
  ['a byte-order mark', bytesOf('\uFEFF! a\r\nName\r\n3\r\n3/2\r\n5/4\r\n2/1')],
  ['UTF-16', Buffer.from('\uFEFF! é\nName\n3\n3/2\n5/4\n2/1', 'utf16le')],
  ['Latin-1', Buffer.from('Tempérament\n3\n3/2\n5/4\n2/1', 'latin1')],
])('a scale may have %s', (_, bytes) => {
  expect(readScale(bytes)).toEqual([3 / 2, 5 / 4, 2].map(cents));
});

test.each([
  ['Name\n!\n2\n3/0\n2/1', 'line 4: "3/0" is not a pitch'],
  ['Name\n2\n-3/2\n2/1', 'line 3: "-3/2" is not a pitch'],
  ['Name\n2\n701,955\n2/1', 'line 3: "701,955" is not a pitch'],
  ['', 'line 1: the file ends before the number of notes'],
  ['Name\n1\n\x1b[2J', 'line 3: " [2J" is not a pitch'],
  ['Name\nseven\n', 'line 2: "seven" is not the number of notes'],
  ['Name\n3\n3/2\n2/1\n', 'line 5: the file ends before note 3 of 3'],
  ['Name\n999999999\n', 'line 2: "999999999" is not the number of notes, a whole number from 1 to 10000'],
])('a bad scale names its line: %j', (text, message) => {
  expect(() => readScale(bytesOf(text))).toThrow(message);
});

test('a file over the limit is refused', () => {
  expect(() => readScale(new Uint8Array(2 ** 20 + 1))).toThrow('over the limit of 1 MB');
});

test('with no mapping, middle C keeps its pitch and each key is a degree', () => {
  const pitches = [53, 59, 60, 64, 67].map((key) => pitchOfKey(readScale(bytesOf(JUST)), USUAL_MAPPING, key));
  expect(pitches.map(hertzOf)).toEqual([130.81, 245.27, 261.63, 392.44, 523.25]);
});

test('a mapping puts the degrees on its keys, around its reference', () => {
  const mapping = readMapping(
    bytesOf('! white keys\n12\n36\n96\n60\n69\n440.0\n7\n0\nx\n1\nX\n2\n3\nx\n4\nx\n5\n'),
  );
  const pitches = [69, 60, 61, 67, 71, 48, 76, 105].map((key) =>
    pitchOfKey(readScale(bytesOf(JUST)), mapping, key),
  );
  expect(pitches.map(hertzOf)).toEqual([440, 264, undefined, 396, undefined, 132, 660, 3520]);
});

test.each([
  ['2\n0\n127\n60\n61\n440\n2\n0\nx', 'line 5: the reference key 61 is unmapped'],
  ['0\n0\n127\n60\n69\nA\n0', 'line 6: "A" is not a frequency'],
  ['1\n0\n127\n60\n69\n440\n1\n! map\nfirst', 'line 9: "first" is not an x or a degree'],
])('a bad mapping names its line: %j', (text, message) => {
  expect(() => readMapping(bytesOf(text))).toThrow(message);
});
