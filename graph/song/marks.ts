// The lists that a `song` node holds.
import { fail, quote, readNumber, songNotation, writeName, writeNumber } from './notation.ts';

export interface TempoChange {
  readonly at: number;
  /** Quarter notes a minute. */
  readonly tempo: number;
}

/** MIDI files can ask for anything from 3.6 to 60 million. */
const [SLOWEST, FASTEST] = [1, 60_000_000];

/** `at 16: 140; at 32: 96.5;` */
export const tempoNotation = songNotation<TempoChange>({
  read({ at, options, body }) {
    if (options.length > 0 || !body) fail(`the tempo at ${at} needs a colon and a number`);
    return { at, tempo: readNumber(body.replace(/ ?bpm$/i, ''), 'a tempo', SLOWEST, FASTEST) };
  },
  write: ({ tempo }) => `: ${writeNumber(tempo, 8)}`,
});

export interface Metre {
  /** In 6/8, these are 6 and 8. */
  readonly count: number;
  readonly unit: number;
}

/** It starts a new bar. */
export interface MetreChange extends Metre {
  readonly at: number;
}

export function parseMetre(text: string): Metre | undefined {
  const [, count, unit] = /^\s*([1-9]\d{0,2})\s*\/\s*(1|2|4|8|16|32|64|128)\s*$/.exec(text) ?? [];
  return count && unit ? { count: Number(count), unit: Number(unit) } : undefined;
}

export const checkMetre = (text: string): string | undefined =>
  parseMetre(text) ? undefined : `${quote(text)} is not a metre such as 4/4 or 6/8`;

/** `at 64: 6/8;` */
export const metreNotation = songNotation<MetreChange>({
  read({ at, options, body }) {
    if (options.length > 0 || !body) fail(`the metre at ${at} needs a colon and a metre such as 6/8`);
    return { at, ...(parseMetre(body) ?? fail(checkMetre(body) ?? '')) };
  },
  write: ({ count, unit }) => `: ${count}/${unit}`,
});

export interface Marker {
  readonly at: number;
  readonly name: string;
}

/** `at 0 [Intro]; at 32 [Chorus];` */
export const markerNotation = songNotation<Marker>({
  read: ({ at, options, name, body }) => ({ at, name: name ?? (body || options.join(' ')) }),
  write: ({ name }) => ` ${writeName(name)}`,
});
