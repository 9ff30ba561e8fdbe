const MAX_BYTES = 2 ** 20;

export interface ScalaLine {
  /** From 1. */
  readonly number: number;
  readonly text: string;
}

/** Says what is wrong with a Scala file, beginning with the line. */
export class ScalaError extends Error {
  constructor(line: number, problem: string) {
    super(`line ${line}: ${problem}`);
  }
}

/** Without control characters, which a terminal would obey. */
export const quote = ({ text }: ScalaLine): string =>
  `"${text.slice(0, 40).replace(/\p{Cc}/gu, ' ')}${text.length > 40 ? '…' : ''}"`;

/** Only comments and the description can be other than ASCII, so any eight-bit encoding will do. */
function decode(bytes: Uint8Array): string {
  if (bytes.length > MAX_BYTES) throw new ScalaError(1, 'it is over the limit of 1 MB for a Scala file');
  const [first, second] = bytes;
  return new TextDecoder(
    first === 0xff || second === 0 ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8',
  ).decode(bytes);
}

/** All lines but the comments, which begin with `!`. Old editors end a file with Ctrl+Z. */
export const linesOf = (bytes: Uint8Array): ScalaLine[] =>
  decode(bytes)
    .replaceAll('\x1a', '')
    .trimEnd()
    .split(/\r*\n|\r/)
    .map((text, index) => ({ number: index + 1, text: text.trim() }))
    .filter(({ text }) => !text.startsWith('!'));

/** Gives what takes the lines that are not blank, one at a time. `what` names the one that is expected. */
export function lineReader(lines: readonly ScalaLine[]): (what: string) => ScalaLine {
  const filled = lines.filter(({ text }) => text).reverse();
  const end = (filled[0]?.number ?? 0) + 1;
  return (what) => {
    const line = filled.pop();
    if (!line) throw new ScalaError(end, `the file ends before ${what}`);
    return line;
  };
}

/** Words may follow the number. */
export function readInteger(line: ScalaLine, what: string, min: number, max: number): number {
  const value = Number(/^[-+]?\d+(?=$|[\s!])/.exec(line.text)?.[0]);
  if (value >= min && value <= max) return value;
  throw new ScalaError(line.number, `${quote(line)} is not ${what}, a whole number from ${min} to ${max}`);
}
