import { noteName } from '../../../graph/values/format-value.ts';
import { parseNote } from '../../../graph/values/parse-value.ts';
import { type Notation, readWords } from './patterns.ts';

export interface NoteStep {
  /** Missing in a rest and in a tie. */
  readonly pitch?: number;
  /** It carries on the note before it. */
  readonly tie?: boolean;
  readonly accent?: boolean;
  /** It slides into the next note, with no new attack. */
  readonly slide?: boolean;
}

/** The notes that have a name: C0 to B9. */
export const LOWEST_NOTE = -57;
export const HIGHEST_NOTE = 62;

function readStep(word: string): NoteStep | undefined {
  if (word === '.') return {};
  const [, name = '', marks = ''] = /^([^!~]*)([!~]{0,2})$/.exec(word) ?? [];
  const slide = marks.includes('~');
  if (name === '_') return { tie: true, slide };
  const pitch = parseNote(name);
  if (pitch === undefined || pitch < LOWEST_NOTE || pitch > HIGHEST_NOTE) return undefined;
  return { pitch, accent: marks.includes('!'), slide };
}

function writeStep({ pitch, tie, accent, slide }: NoteStep): string {
  if (pitch === undefined && !tie) return '.';
  const name = pitch === undefined ? '_' : `${noteName(pitch).replace('♯', '#')}${accent ? '!' : ''}`;
  return slide ? `${name}~` : name;
}

export const noteNotation: Notation<NoteStep> = {
  rest: {},
  read: (text) => readWords(text, readStep, 'a note such as C#3, a rest (.) or a tie (_)'),
  write: (steps) => steps.map(writeStep).join(' '),
};
