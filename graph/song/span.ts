// What clips of notes and clips of sound have in common: a place in the song, and a part that repeats.
import { fail, quote, readBeats, type SongStatement, tidyBeats, writeBeats, writeName } from './notation.ts';

/** All in beats. */
export interface Span {
  readonly at: number;
  readonly length: number;
  /** Its contents start again after this long. 0 plays them once. */
  readonly loop: number;
  /** How far into its contents it starts. */
  readonly from: number;
  readonly muted: boolean;
  readonly name: string;
}

export const endOf = ({ at, length }: Pick<Span, 'at' | 'length'>): number => tidyBeats(at + length);

/** `length` is NaN if it is left out. `others` has the words that follow each of `keywords`. */
export function readSpan<Keyword extends string>(
  { at, options, name = '' }: SongStatement,
  keywords: readonly Keyword[] = [],
): { span: Span; others: Partial<Record<Keyword, string>> } {
  const known = ['for', 'loop', 'from', ...keywords];
  const given: Record<string, string | undefined> = {};
  let muted = false;
  for (let index = 0; index < options.length; index++) {
    const word = options[index] ?? '';
    if (word === 'muted') muted = true;
    else if (known.includes(word)) given[word] = options[++index] ?? fail(`"${word}" needs a number`);
    else fail(`${quote(word)} is not one of ${known.join(', ')}, muted. Is a colon missing?`);
  }
  const length = given.for === undefined ? Number.NaN : readBeats(given.for);
  if (length === 0) fail('a clip must last for more than 0 beats');
  const [loop, from] = [readBeats(given.loop ?? '0'), readBeats(given.from ?? '0')];
  return { span: { at, length, loop, from, muted, name }, others: given as Record<Keyword, string> };
}

export function writeSpan({ length, loop, from, muted, name }: Span, others = ''): string {
  return [
    ` for ${writeBeats(length)}`,
    loop ? ` loop ${writeBeats(loop)}` : '',
    from ? ` from ${writeBeats(from)}` : '',
    others,
    muted ? ' muted' : '',
    name ? ` ${writeName(name)}` : '',
  ].join('');
}

/** One time through a clip's contents. */
export interface Pass {
  /** The beat of the song on which the contents' own beat 0 falls. */
  readonly origin: number;
  /** The part of the contents that is heard. */
  readonly from: number;
  readonly to: number;
}

export const passCount = ({ length, loop, from }: Span): number =>
  loop ? Math.ceil(tidyBeats(((from % loop) + length) / loop)) || 1 : 1;

export function passesOf(span: Span): Pass[] {
  const { at, length, loop } = span;
  const from = loop ? tidyBeats(span.from % loop) : span.from;
  return Array.from({ length: passCount(span) }, (_, index) => {
    const origin = tidyBeats(at - from + index * loop);
    const to = tidyBeats(at + length - origin);
    return { origin, from: index ? 0 : from, to: loop ? Math.min(to, loop) : to };
  });
}
