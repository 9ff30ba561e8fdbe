import { lineReader, linesOf, quote, readInteger, ScalaError } from './lines.ts';
import { MAX_DEGREES, pitchOfDegree, type ScalaScale } from './scale.ts';

/** Which key plays which degree of a scale. Keys are MIDI's numbers. */
export interface KeyMapping {
  /** The keys that are retuned. */
  readonly first: number;
  readonly last: number;
  /** The key on which the pattern starts. */
  readonly middle: number;
  /** A key, and the frequency that it has. */
  readonly reference: number;
  readonly hertz: number;
  /** The degree by which each repeat of the pattern is higher. 0 is the scale's period. */
  readonly octaveDegree: number;
  /** The degree of each key, or none for an unmapped one. With no pattern, each key is one degree up. */
  readonly pattern: readonly (number | undefined)[];
}

const [MIDDLE_C, A4] = [60, 69];
const FARTHEST_KEY = 1024;

export const USUAL_MAPPING: KeyMapping = {
  ...{ first: -Infinity, last: Infinity, middle: MIDDLE_C, octaveDegree: 0, pattern: [] },
  ...{ reference: MIDDLE_C, hertz: 440 * 2 ** ((MIDDLE_C - A4) / 12) },
};

const wrapped = (offset: number, size: number): number => offset - Math.floor(offset / size) * size;

/**
 * Reads a `.kbm` file: seven numbers, and then the pattern, whose last keys may be left out as unmapped.
 * @throws {ScalaError}
 */
export function readMapping(bytes: Uint8Array): KeyMapping {
  const lines = linesOf(bytes).filter(({ text }) => text);
  const next = lineReader(lines);
  const integer = (what: string, min: number, max: number): number => readInteger(next(what), what, min, max);
  const key = (what: string): number => integer(what, -FARTHEST_KEY, FARTHEST_KEY);
  const size = integer('the size of the map', 0, MAX_DEGREES);
  const [first, last, middle, reference] = [
    key('the first key'),
    key('the last key'),
    key('the middle key'),
    key('the reference key'),
  ];
  const frequencyLine = next('the reference frequency');
  const hertz = Number(/^(\d+\.?\d*|\.\d+)(?![\d.,/])/.exec(frequencyLine.text)?.[0]);
  if (!(hertz > 0 && hertz < 1e9))
    throw new ScalaError(
      frequencyLine.number,
      `${quote(frequencyLine)} is not a frequency above 0, such as 440.0`,
    );
  const octaveDegree = integer('the degree of the octave', 0, MAX_DEGREES);

  const entries = lines.slice(7);
  const pattern = Array.from({ length: size }, (_, index) => {
    const line = entries[index];
    return !line || /^x/i.test(line.text)
      ? undefined
      : readInteger(line, 'an x or a degree', -MAX_DEGREES, MAX_DEGREES);
  });
  if (size > 0 && pattern[wrapped(reference - middle, size)] === undefined)
    throw new ScalaError(
      lines[4]?.number ?? 1,
      `the reference key ${reference} is unmapped, so it can have no frequency`,
    );
  return { first, last, middle, reference, hertz, octaveDegree, pattern };
}

/** In cents above the scale's first degree. */
function centsOf(
  scale: ScalaScale,
  { middle, pattern, octaveDegree }: KeyMapping,
  key: number,
): number | undefined {
  if (pattern.length === 0) return pitchOfDegree(scale, key - middle);
  const degree = pattern[wrapped(key - middle, pattern.length)];
  const repeats = Math.floor((key - middle) / pattern.length);
  return degree === undefined
    ? undefined
    : pitchOfDegree(scale, degree) + repeats * pitchOfDegree(scale, octaveDegree || scale.length);
}

/** In semitones from A4, or nothing for an unmapped key. A key outside the mapping's range is not retuned. */
export function pitchOfKey(scale: ScalaScale, mapping: KeyMapping, key: number): number | undefined {
  if (key < mapping.first || key > mapping.last) return key - A4;
  const [cents, reference = 0] = [centsOf(scale, mapping, key), centsOf(scale, mapping, mapping.reference)];
  return cents === undefined ? undefined : 12 * Math.log2(mapping.hertz / 440) + (cents - reference) / 100;
}
