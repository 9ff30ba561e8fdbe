// The words after a clip's colon. A cursor starts at beat 0, and each note or rest moves it on.
import { remember } from '../../common/remember.ts';
import { own } from '../node-spec.ts';
import { noteName } from '../values/format-value.ts';
import { parseNote } from '../values/parse-value.ts';
import { overLimit, SONG_LIMITS } from './limits.ts';
import {
  beatsAsRead,
  byTime,
  fail,
  quote,
  readBeats,
  readNumber,
  tidyBeats,
  writeBeats,
} from './notation.ts';

export interface Note {
  /** In beats, as is its length, which may be 0. */
  readonly at: number;
  readonly length: number;
  /** MIDI's number: 60 is C4. */
  readonly key: number;
  /** From 1 to 127. */
  readonly velocity: number;
}

/** A change of a controller, in MIDI's own numbers. It holds until the next, beyond its clip too. */
export interface ControlChange {
  readonly at: number;
  readonly control: Control;
  readonly value: number;
}

/** `bend` runs from -8192 to 8191, `bend-range` is in semitones, and the rest run from 0 to 127. */
export type Control =
  'bend' | 'bend-range' | 'pressure' | 'program' | keyof typeof CONTROLLERS | `cc${number}`;

/** The controllers that have a name. Any other is `cc` and its number. */
export const CONTROLLERS = { modulation: 1, volume: 7, pan: 10, expression: 11, pedal: 64 } as const;

/** What controllers are until a clip changes them. */
export const FIRST_VALUES = { bend: 0, pressure: 0, modulation: 0, volume: 100, expression: 127, pan: 64 };

export function controlOf(controller: number): Control {
  const named = Object.entries(CONTROLLERS).find(([, number]) => number === controller);
  return (named?.[0] ?? `cc${controller}`) as Control;
}

/** MIDI's number for a controller. Bend, its range, pressure and program have none. */
export const controllerOf = (control: Control): number | undefined =>
  control.startsWith('cc') ? Number(control.slice(2)) : own(CONTROLLERS, control);

export interface Contents {
  readonly notes: readonly Note[];
  readonly controls: readonly ControlChange[];
}

export const A4_KEY = 69;
export const DEFAULT_VELOCITY = 100;

const KEY_NAMES = Array.from({ length: 128 }, (_, key) => noteName(key - A4_KEY).replace('♯', '#'));
const KEYS = new Map(KEY_NAMES.map((name, key) => [name, key]));

export const keyName = (key: number): string => KEY_NAMES[key] ?? '';

export function readKey(word: string): number {
  const key = KEYS.get(word) ?? (parseNote(word) ?? Number.NaN) + A4_KEY;
  if (key >= 0 && key <= 127) return key;
  return fail(`${quote(word)} is not a note from C-1 to G9, such as C#3`);
}

function readControl(at: number, word: string): ControlChange {
  const [name = '', text = '', extra] = word.toLowerCase().split('=');
  const number = /^cc\d{1,3}$/.test(name) ? Number(name.slice(2)) : (own(CONTROLLERS, name) ?? 128);
  if (extra !== undefined || (number > 127 && !['bend', 'bend-range', 'pressure', 'program'].includes(name)))
    fail(`${quote(word)} is not a controller and its value, such as pedal=127, bend=-4096 or cc74=20`);
  const [min, max] = name === 'bend' ? [-8192, 8191] : [0, 127];
  const control = number > 127 ? (name as Control) : controlOf(number);
  return { at, control, value: readNumber(text, `a value of ${name}`, min, max) };
}

/** A clip has few different words, and all of it is read again in each frame while a note is dragged. */
const WORD_BUDGET = 2 ** 18;

const readVelocity = remember(
  (word) => Math.round(readNumber(word.slice(1), 'a velocity', 1, 127)),
  WORD_BUDGET,
);

/** Keys that sound together, or none for a rest, and their length if the word gives one. */
const readChord = remember((word) => {
  const colon = word.indexOf(':');
  const length = colon < 0 ? undefined : readBeats(word.slice(colon + 1));
  const names = colon < 0 ? word : word.slice(0, colon);
  return { length, keys: names === '.' ? [] : names.split('+', SONG_LIMITS.trackNotes + 1).map(readKey) };
}, WORD_BUDGET);

/** People also type `C4 + E4` and `pedal = 127`. */
const SPACED_SIGN = / [+:=] ?|[+:=] /g;

/** Some thousand characters at a time, which is quicker than word by word, and yet stops early in a text that is refused. */
function forEachWord(text: string, take: (word: string) => void): void {
  for (const [piece] of text.matchAll(/.{1,4096}[^\s|]*/gs))
    for (const word of piece.match(/[^\s|]+/g) ?? []) take(word);
}

/** `end` is where the cursor got furthest, so that it counts a last rest. */
export function readContents(text: string): Contents & { readonly end: number } {
  const notes: Note[] = [];
  const controls: ControlChange[] = [];
  let [at, end, length, velocity] = [0, 0, 1, DEFAULT_VELOCITY];
  forEachWord(
    text.replace(SPACED_SIGN, (sign) => sign.trim()),
    (word) => {
      if (word[0] === '@') at = readBeats(word.slice(1));
      else if (word.includes('=')) controls.push(readControl(at, word));
      else if (word[0] === 'v' || word[0] === 'V') velocity = readVelocity(word);
      else {
        const chord = readChord(word);
        length = chord.length ?? length;
        for (const key of chord.keys) notes.push({ at, length, key, velocity });
        at = tidyBeats(at + length);
        end = Math.max(end, at);
      }
      if (notes.length + controls.length > SONG_LIMITS.trackNotes)
        fail(overLimit(SONG_LIMITS.trackNotes, 'notes'));
    },
  );
  if (end > SONG_LIMITS.beats) fail(overLimit(SONG_LIMITS.beats, 'beats'));
  return { notes: notes.sort(byTime), controls: controls.sort(byTime), end };
}

export function writeContents({ notes, controls }: Contents): string {
  const words: string[] = [];
  // These follow the reader's own, rounding and all, so that no error adds up along the clip.
  let [cursor, length, velocity] = [0, 1, DEFAULT_VELOCITY];
  const moveTo = (at: number): void => {
    if (at === cursor) return;
    const beat = beatsAsRead(at);
    if (beat !== cursor) words.push(beat === tidyBeats(cursor + length) ? '.' : `@${writeBeats(at)}`);
    cursor = beat;
  };

  const sorted = notes.toSorted(byTime);
  for (let index = 0; index < sorted.length; ) {
    const note = sorted[index++] as Note;
    let word = keyName(note.key);
    for (let next = sorted[index]; next && isInChord(note, next); next = sorted[++index])
      word += `+${keyName(next.key)}`;
    moveTo(note.at);
    if (note.velocity !== velocity) words.push(`v${note.velocity}`);
    velocity = note.velocity;
    if (note.length !== length) {
      const read = beatsAsRead(note.length);
      if (read !== length) word += `:${writeBeats(note.length)}`;
      length = read;
    }
    words.push(word);
    cursor = tidyBeats(cursor + length);
  }
  for (const { at, control, value } of controls.toSorted(byTime)) {
    moveTo(at);
    words.push(`${control}=${value}`);
  }
  return words.join(' ');
}

const isInChord = (a: Note, b: Note): boolean =>
  a.at === b.at && a.length === b.length && a.velocity === b.velocity;
