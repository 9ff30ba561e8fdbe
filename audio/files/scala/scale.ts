import { lineReader, linesOf, quote, readInteger, ScalaError, type ScalaLine } from './lines.ts';

export const MAX_DEGREES = 10_000;
const MOST_CENTS = 1e6;

/** The pitch of each degree after the first, in cents. The last is the period, at which the scale repeats. */
export type ScalaScale = readonly number[];

export const EQUAL_TEMPERAMENT: ScalaScale = Array.from({ length: 12 }, (_, index) => 100 * (index + 1));

/** A number with a full stop is in cents. Any other is a ratio, such as `3/2` or `2`. Words may follow. */
function readPitch(line: ScalaLine): number {
  const [, cents, top, bottom = 1] =
    /^(?:([-+]?(?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?)|\+?(\d+)(?:\s*\/\s*(\d+))?)(?![\d.,\\]|\s*\/)/i.exec(
      line.text,
    ) ?? [];
  const pitch = cents ? Number(cents) : 1200 * Math.log2(Number(top) / Number(bottom));
  if (Math.abs(pitch) < MOST_CENTS) return pitch;
  throw new ScalaError(
    line.number,
    `${quote(line)} is not a pitch: cents with a full stop, such as 701.955, or a ratio above 0, such as 3/2`,
  );
}

/**
 * Reads an `.scl` file: a description, which may be blank, a count, and that many pitches.
 * @throws {ScalaError}
 */
export function readScale(bytes: Uint8Array): ScalaScale {
  const lines = linesOf(bytes);
  // Blank lines can stand before the description, or be it. The count tells which.
  const [first, second] = lines.filter(({ text }) => text);
  const isCount = (line?: ScalaLine): boolean => /^\d+($|[\s!])/.test(line?.text ?? '');
  const description = lines[0]?.text === '' && !isCount(first) && isCount(second) ? first : lines[0];
  const next = lineReader(lines.map((line) => (line === description ? { ...line, text: '' } : line)));
  const length = readInteger(next('the number of notes'), 'the number of notes', 1, MAX_DEGREES);
  return Array.from({ length }, (_, index) => readPitch(next(`note ${index + 1} of ${length}`)));
}

/** In cents. Degree 0 is the first, and the count goes on through the periods in both directions. */
export function pitchOfDegree(scale: ScalaScale, degree: number): number {
  const periods = Math.floor(degree / scale.length);
  return periods * (scale.at(-1) ?? 0) + (scale[degree - periods * scale.length - 1] ?? 0);
}
