export const ROOTS = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'];

/** Semitones above the root. */
const SCALES: Readonly<Record<string, readonly number[]>> = {
  major: [0, 2, 4, 5, 7, 9, 11],
  minor: [0, 2, 3, 5, 7, 8, 10],
  pentatonic: [0, 2, 4, 7, 9],
  'minor-pentatonic': [0, 3, 5, 7, 10],
  blues: [0, 3, 5, 6, 7, 10],
  dorian: [0, 2, 3, 5, 7, 9, 10],
  phrygian: [0, 1, 3, 5, 7, 8, 10],
  lydian: [0, 2, 4, 6, 7, 9, 11],
  mixolydian: [0, 2, 4, 5, 7, 9, 10],
  locrian: [0, 1, 3, 5, 6, 8, 10],
  'harmonic-minor': [0, 2, 3, 5, 7, 8, 11],
  'melodic-minor': [0, 2, 3, 5, 7, 9, 11],
  'whole-tone': [0, 2, 4, 6, 8, 10],
  chromatic: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
};

export const SCALE_NAMES = [...Object.keys(SCALES), 'custom'];

export interface Key {
  readonly root: string;
  readonly scale: string;
  readonly custom: string;
}

export const checkCustomScale = (text: string): string | undefined =>
  /^\s*(\d|1[01])(\s+(\d|1[01]))*\s*$/.test(text)
    ? undefined
    : `"${text}" is not a list of semitones from 0 to 11`;

export const degreesOf = ({ scale, custom }: Key): readonly number[] =>
  SCALES[scale] ?? custom.trim().split(/\s+/).map(Number);

/** The notes of a key, as semitones above C. */
export const notesOf = (key: Key): number[] =>
  degreesOf(key).map((degree) => (degree + ROOTS.indexOf(key.root)) % 12);
