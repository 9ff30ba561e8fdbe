import { MAX_VOICES } from '../../../graph/node-spec.ts';
import { noteName } from '../../../graph/values/format-value.ts';
import { clamp } from '../../../graph/values/taper.ts';
import { defineNode } from '../../define-node.ts';
import type { Panel } from '../../panel.ts';
import { bendRange, seconds } from '../common-params.ts';
import { smooth } from '../parts/envelopes.ts';
import { withoutClick } from '../parts/next-note.ts';
import { keyboardController } from './keyboard-controller.ts';
import { A4, MAX_DATA, midiFilter, NOTE_OFF, NOTE_ON } from './midi.ts';
import { drawPiano, lightKeys, pianoKeys } from './piano.ts';

const C3 = 48;
const KEYS = 25;
const SOFTEST = 50;

/** A note beyond the keys lights the nearest key of its name. */
function keyFor(note: number): number {
  const key = note - C3;
  return key + 12 * clamp(0, Math.ceil(-key / 12), Math.floor((KEYS - 1 - key) / 12));
}

const keys: Panel<{ octave: number }> = {
  width: 264,
  height: 128,
  between: true,
  draw: (view) => drawPiano(pianoKeys(KEYS, view)),
  animate(view) {
    const lit = Array.from(view.display.values.notes ?? [], keyFor);
    return lightKeys(pianoKeys(KEYS, view).filter(({ semitone }) => lit.includes(semitone)));
  },
  controls: (view) =>
    pianoKeys(KEYS, view).map(({ semitone, box }) => ({
      label: noteName(C3 + semitone - A4 + 12 * view.params.octave),
      box,
      glides: true,
      // As on a piano, the front of a key gives the most force.
      press({ send }, { y }) {
        const velocity = Math.round(SOFTEST + (MAX_DATA - SOFTEST) * clamp(y / box.height, 0, 1));
        send({ type: 'midi', data: [NOTE_ON, C3 + semitone, velocity] });
      },
      release: ({ send }) => send({ type: 'midi', data: [NOTE_OFF, C3 + semitone, 0] }),
    })),
};

export const keyboard = defineNode({
  type: 'keyboard',
  family: 'play',
  help: "Play notes and chords on its piano keys, on the computer's keys or on a MIDI keyboard.",
  keywords: ['keys'],
  midi: 'notes',
  outputs: {
    pitch: 'pitch',
    gate: 'gate',
    velocity: 'control',
    pressure: 'control',
    bend: 'control',
    slide: 'control',
  },
  params: {
    voices: { default: 8, min: 1, max: MAX_VOICES, unit: 'voices', taper: 'log', step: 1, fixed: true },
    octave: { default: 0, min: -4, max: 4, step: 1 },
    glide: { ...seconds(0, 2), help: 'How long a voice takes to slide to its next note.' },
    legato: { default: false, help: 'A voice that is sounding moves to a new note with no new attack.' },
    'bend-range': {
      ...bendRange,
      help: 'Until the device states a range of its own, by RPN 0.',
    },
    ...midiFilter,
    mpe: {
      default: false,
      hidden: true,
      help: 'For an MPE device that does not announce itself: channel 1 is its master, and the rest bend by 48 semitones.',
    },
  },
  voices: (params) => params.voices,
  panel: keys,
  hosted: { role: 'notes' },
  controller: keyboardController,
  modular(inputs, dsp) {
    const { gate, velocity } = withoutClick(dsp, dsp.live('gate'), dsp.live('velocity'));
    const bent = dsp.live('bend-by-knob').mul(inputs['bend-range']).add(dsp.live('bend-in-semitones'));
    // A stolen voice closes its gate for a sample, and its new note must wait for the new attack.
    const note = dsp.hold(dsp.live('note'), gate);
    const isFirstNote = dsp.previous(dsp.hold(1, gate)).not();
    const pitch = smooth(dsp, note, inputs.glide, isFirstNote);
    return {
      pitch: pitch.add(inputs.octave.round().mul(12)).add(bent),
      gate,
      velocity,
      pressure: dsp.live('pressure'),
      bend: dsp.live('bend'),
      slide: dsp.live('slide'),
    };
  },
});
