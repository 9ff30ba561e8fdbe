import { defineNode } from '../../define-node.ts';
import type { Panel } from '../../panel.ts';
import { boxes, reading } from '../parts/drawing.ts';
import { C_TO_A } from '../parts/notes.ts';
import { drawPiano, lightKeys, pianoKeys } from '../play/piano.ts';
import { checkCustomScale, degreesOf, type Key, notesOf, ROOTS, SCALE_NAMES } from './scales.ts';

/**
 * The nearest note changes only at multiples of half a semitone, so a table of 24 entries covers an octave.
 */
const STRETCHES = 24;

/**
 * A pitch halfway between two notes goes down. That turns a major chord on any note of a major scale into the
 * key's own chord.
 */
const TIE_BREAK = 0.001;

function nearestNotes(key: Key): number[] {
  const notes = notesOf(key).flatMap((note) => [note - 12, note, note + 12]);
  return Array.from({ length: STRETCHES }, (_, stretch) => {
    const distance = (note: number): number => Math.abs(note - (stretch + 0.5) / 2);
    return notes.reduce((best, note) => (distance(note) < distance(best) ? note : best));
  });
}

const octave: Panel<Key> = {
  height: 44,
  draw(view) {
    const [keys, notes] = [pianoKeys(12, view), notesOf(view.params)];
    return [...drawPiano(keys), ...lightKeys(keys.filter(({ semitone }) => notes.includes(semitone)))];
  },
  animate(view) {
    const playing = pianoKeys(12, view).filter(({ semitone }) => semitone === reading(view.display, 'note'));
    return boxes(
      'ink-area',
      playing.map(({ box }) => box),
    );
  },
  controls: (view) =>
    pianoKeys(12, view).map(({ semitone, box }) => {
      const degrees = degreesOf(view.params);
      const degree = (semitone + 12 - ROOTS.indexOf(view.params.root)) % 12;
      const state = degrees.includes(degree);
      const toggled = state ? degrees.filter((other) => other !== degree) : [...degrees, degree];
      return {
        label: `${ROOTS[semitone]} in the scale`,
        state,
        box,
        press({ set }) {
          if (toggled.length > 0)
            set({ scale: 'custom', custom: toggled.toSorted((a, b) => a - b).join(' ') });
        },
      };
    }),
};

export const quantizer = defineNode({
  type: 'quantizer',
  family: 'sequence',
  help: 'Keeps a pitch in key, by moving it to the nearest note of a scale. Press its keys to make your own scale.',
  inputs: { in: 'pitch' },
  outputs: { out: 'pitch' },
  params: {
    root: { default: 'C', options: ROOTS },
    scale: { default: 'major', options: SCALE_NAMES },
    custom: {
      default: '0 4 7',
      hidden: true,
      check: checkCustomScale,
      help: 'The notes of the custom scale, in semitones above the root.',
    },
  },
  panel: octave,
  channels: 1,
  modular(inputs, dsp) {
    const stretch = inputs.in
      .add(C_TO_A - TIE_BREAK)
      .mul(2)
      .floor();
    const note = dsp.table(nearestNotes).at(stretch.mod(STRETCHES));
    dsp.show('note', note.mod(12));
    return { out: stretch.div(STRETCHES).floor().mul(12).add(note).sub(C_TO_A) };
  },
});
