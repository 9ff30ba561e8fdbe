import type { TextPosition } from './tree.ts';

/** Text or bytes that cannot be read as SVG. */
export class SvgError extends Error {
  override readonly name: string = 'SvgError';
  /** The cause, without the position. */
  readonly reason: string;
  readonly line: number;
  readonly column: number;

  constructor(reason: string, position?: TextPosition) {
    super(position ? `Line ${position.line}, column ${position.column}: ${reason}` : reason);
    this.reason = reason;
    this.line = position?.line ?? 1;
    this.column = position?.column ?? 1;
  }
}

/** Turns offsets into positions. Ask in rising order, and the text is scanned once in all. */
export function positionFinder(text: string): (offset: number) => TextPosition {
  const lineBreak = /\r\n?|\n/g;
  const nextLineStart = (): number => (lineBreak.test(text) ? lineBreak.lastIndex : Infinity);
  let line = 1;
  let lineStart = text.startsWith('\uFEFF') ? 1 : 0;
  let next = nextLineStart();
  return (offset) => {
    while (next <= offset) {
      line++;
      lineStart = next;
      next = nextLineStart();
    }
    return { line, column: offset - lineStart + 1 };
  };
}
