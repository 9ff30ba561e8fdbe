// What the language has beyond the functions of a formula.
import type { Dsp } from '../../../dsp/dsp.ts';
import type { Value } from '../../../dsp/value.ts';
import { gainOf, transposed } from '../../parts/notes.ts';

/** Names that a program may read, unless it gives them a meaning of its own. */
export const SURROUNDINGS: Readonly<Record<string, (dsp: Dsp) => Value>> = {
  t: (dsp) => dsp.time,
  rate: (dsp) => dsp.value(dsp.sampleRate),
  voice: (dsp) => dsp.voice,
  voices: (dsp) => dsp.value(dsp.voices),
};

/** Each takes the values that follow `dsp`. Every call has a memory of its own. */
export const SOUND_FUNCTIONS: Readonly<Record<string, (dsp: Dsp, ...operands: Value[]) => Value>> = {
  noise: (dsp) => dsp.noise(),
  phasor: (dsp, hertz) => dsp.phasor(hertz).phase,
  previous: (dsp, x) => dsp.previous(x),
  rising: (dsp, gate) => dsp.rising(gate),
  falling: (dsp, gate) => dsp.falling(gate),
  hold: (dsp, x, trigger) => dsp.hold(x, trigger),
  sine: (_, cycles) => cycles.sinCycles(),
  hertz: (_, pitch) => transposed(440, pitch),
  gain: (_, decibels) => gainOf(decibels),
};

/** What is worked out while the program is read, so that loops, lengths and indexes can use it. */
export const FOLDS: Readonly<Record<string, (...numbers: number[]) => number | boolean>> = {
  '+': (a, b = 0) => a + b,
  '-': (a, b) => (b === undefined ? -a : a - b),
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a - Math.floor(a / b) * b,
  '^': (a, b) => a ** b,
  '!': (a) => a === 0,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '&&': (a, b) => a !== 0 && b !== 0,
  '||': (a, b) => a !== 0 || b !== 0,
  ...Object.fromEntries(
    (['abs', 'floor', 'ceil', 'round', 'min', 'max', 'sqrt', 'pow'] as const).map((name) => [
      name,
      Math[name],
    ]),
  ),
};

/** How many letters must be added, dropped or changed to make one word of another (Levenshtein's distance). */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (const letter of a) {
    const above = row;
    row = [(above[0] ?? 0) + 1];
    for (let at = 0; at < b.length; at++) {
      const changed = (above[at] ?? 0) + Number(letter !== b[at]);
      row.push(Math.min(changed, (row[at] ?? 0) + 1, (above[at + 1] ?? 0) + 1));
    }
  }
  return row[b.length] ?? 0;
}

const LONGEST_GUESSED = 32;

const sorted = (word: string): string => [...word].sort().join('');

/** The end of a message about an unknown word, if a known one is close to it. */
export function suggestion(word: string, known: Iterable<string>): string {
  let [best, least] = ['', word.length > LONGEST_GUESSED ? 0 : Math.min(3, word.length / 2 + 0.5)];
  for (const other of known) {
    const isClose = Math.abs(other.length - word.length) < least;
    // Letters that were typed in the wrong order count as one slip.
    const distance = !isClose ? least : sorted(word) === sorted(other) ? 1 : editDistance(word, other);
    if (distance < least) [best, least] = [other, distance];
  }
  return best && `; did you mean "${best}"?`;
}
