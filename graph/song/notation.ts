// What all of a song's notations share. Each is a list of statements, such as `at 16 [Chorus]: C3 E3;`.
import { remember } from '../../common/remember.ts';
import type { Parsed } from '../values/parse-value.ts';
import { overLimit, SONG_LIMITS } from './limits.ts';

/** Says what is wrong with a text. */
export class NotationError extends Error {}

export function fail(problem: string): never {
  throw new NotationError(problem);
}

/** On one line, as a fault's message must be. */
export const quote = (word: string): string =>
  `"${word.slice(0, 40).replace(/[\s\p{Cc}]+/gu, ' ')}${word.length > 40 ? '…' : ''}"`;

/** Five decimal places, thirds and 128ths all fall on this many divisions of a beat. */
const DIVISIONS = 1_200_000;
const DENOMINATORS = [3, 6, 12, 24, 48, 64, 96, 128];

/** Rounds away the error of adding beats, so that three triplets make exactly one beat. */
export const tidyBeats = (beats: number): number => Math.round(beats * DIVISIONS) / DIVISIONS + 0;

const DECIMAL = /^-?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/;

export function readNumber(word: string, what: string, min: number, max: number): number {
  if (!DECIMAL.test(word)) fail(`${quote(word)} is not ${what}`);
  const value = Number(word);
  return value >= min && value <= max ? value : fail(`${quote(word)} is not ${what} from ${min} to ${max}`);
}

export const writeNumber = (value: number, decimals = 6): string => String(Number(value.toFixed(decimals)));

const decimalIn = (word: string): number => (DECIMAL.test(word) ? Number(word) : Number.NaN);

/** A beat is a quarter note: `2`, `0.25` or `1/3`. */
export function readBeats(word: string): number {
  const slash = word.indexOf('/');
  const beats =
    slash < 0 ? decimalIn(word) : decimalIn(word.slice(0, slash)) / decimalIn(word.slice(slash + 1));
  if (!(beats >= 0)) fail(`${quote(word)} is not a number of beats, such as 2, 0.25 or 1/3`);
  return beats <= SONG_LIMITS.beats ? tidyBeats(beats) : fail(overLimit(SONG_LIMITS.beats, 'beats'));
}

/** It reads back within 0.000005 of a beat, and exactly for triplets and the usual note lengths. */
export function writeBeats(beats: number): string {
  const divisions = Math.round(beats * DIVISIONS);
  if (divisions % 12 === 0) return String(divisions / DIVISIONS);
  const under = DENOMINATORS.find((each) => (divisions * each) % DIVISIONS === 0);
  return under ? `${(divisions * under) / DIVISIONS}/${under}` : writeNumber(beats, 5);
}

/** What `readBeats` makes of what `writeBeats` writes. */
export function beatsAsRead(beats: number): number {
  const isExact = Math.round(beats * DIVISIONS) % 12 === 0 && beats >= 0 && beats <= SONG_LIMITS.beats;
  return isExact ? tidyBeats(beats) : readBeats(writeBeats(beats));
}

/** XML can hold neither control characters nor half a surrogate pair. */
export const writeName = (name: string): string =>
  `[${name.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ').replace(/[\\\]]/g, '\\$&')}]`;

/** The index of the bracket that closes the name which opens at `start`. */
function endOfName(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === ']') return at;
    if (text[at] === '\\') at++;
  }
  return fail(`the name ${quote(text.slice(start))} has no closing bracket`);
}

function statementsOf(text: string): string[] {
  const statements: string[] = [];
  const marks = /[;[]/g;
  for (let start = 0; start < text.length; ) {
    const mark = marks.exec(text);
    if (mark?.[0] === '[') {
      marks.lastIndex = endOfName(text, mark.index);
      continue;
    }
    const end = mark?.index ?? text.length;
    const statement = text.slice(start, end).trim();
    if (statement && statements.push(statement) > SONG_LIMITS.items)
      fail(overLimit(SONG_LIMITS.items, 'items'));
    start = end + 1;
  }
  return statements;
}

export interface SongStatement {
  readonly at: number;
  /** The words between the beat and the colon, but for the name. */
  readonly options: readonly string[];
  readonly name: string | undefined;
  /** What follows the colon. */
  readonly body: string;
}

export const wordsIn = (text: string): string[] => text.match(/\S+/g) ?? [];

function readStatement(text: string): SongStatement {
  let rest = text;
  let name: string | undefined;
  const open = text.indexOf('[');
  if (open >= 0) {
    const close = endOfName(text, open);
    name = text.slice(open + 1, close).replace(/\\(.)/gs, '$1');
    rest = `${text.slice(0, open)} ${text.slice(close + 1)}`;
  }
  // Typeset text, such as the manual's, has a minus sign of its own.
  rest = rest.replaceAll('−', '-');
  const colon = rest.includes(':') ? rest.indexOf(':') : rest.length;
  const [first, beat, ...options] = wordsIn(rest.slice(0, colon).toLowerCase());
  if (first !== 'at' || beat === undefined) fail(`${quote(text)} should start with "at" and a beat`);
  const next = /\sat\s+[\d.]+/i.exec(rest.trimStart());
  if (next) fail(`a semicolon is missing before ${quote(next[0].trim())}`);
  return { at: readBeats(beat), options, name, body: rest.slice(colon + 1).trim() };
}

/** Reads and writes a parameter that lists things in time. */
export interface SongNotation<Item> {
  /** In order of time. */
  read(text: string): Parsed<readonly Item[]>;
  /** The same, with none for a faulty text. */
  itemsOf(text: string): readonly Item[];
  /** Items that came from `read` keep the text that they were typed as. */
  write(items: readonly Item[]): string;
  /** Says what is wrong with a text, if anything is. */
  check(text: string): string | undefined;
}

export interface Grammar<Item> {
  read(statement: SongStatement): Item;
  /** All that follows `at` and the beat. */
  write(item: Item): string;
  /** What it counts towards the limit on a track's notes. */
  weigh?(item: Item): number;
}

export const byTime = (a: { readonly at: number }, b: { readonly at: number }): number => a.at - b.at;

export function songNotation<Item extends { readonly at: number }>(
  grammar: Grammar<Item>,
): SongNotation<Item> {
  const sources = new WeakMap<Item, string>();
  // An edit changes one statement of many, and only that one is read again.
  const readItem = remember((text) => {
    const item = grammar.read(readStatement(text));
    sources.set(item, text);
    return item;
  });
  const read = remember((text): Parsed<readonly Item[]> => {
    try {
      let weight = 0;
      const items = statementsOf(text).map((statement) => {
        const item = readItem(statement);
        weight += grammar.weigh?.(item) ?? 0;
        return weight > SONG_LIMITS.trackNotes ? fail(overLimit(SONG_LIMITS.trackNotes, 'notes')) : item;
      });
      return { value: items.sort(byTime) };
    } catch (error) {
      if (error instanceof NotationError) return { problem: error.message };
      throw error;
    }
  });
  const writeItem = (item: Item): string =>
    sources.get(item) ?? `at ${writeBeats(item.at)}${grammar.write(item)}`;
  return {
    read,
    itemsOf(text) {
      const parsed = read(text);
      return parsed.problem === undefined ? parsed.value : [];
    },
    write: (items) =>
      items
        .toSorted(byTime)
        .map((item) => `${writeItem(item)};`)
        .join(' '),
    check: (text) => read(text).problem,
  };
}
