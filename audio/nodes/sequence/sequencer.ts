import { defineNode } from '../../define-node.ts';
import { seconds } from '../common-params.ts';
import { smooth } from '../parts/envelopes.ts';
import { HIGHEST_NOTE, LOWEST_NOTE, noteNotation } from './note-notation.ts';
import { openFor, paceOf } from './pace.ts';
import { patternPanel } from './pattern-panel.ts';
import { patternParams, playPatterns } from './patterns.ts';
import { pianoRoll } from './piano-roll.ts';
import { clockInputs, noteLength, retrigger, UNACCENTED } from './steps.ts';

export const sequencer = defineNode({
  type: 'sequencer',
  family: 'sequence',
  help: 'Plays a melody or bass line from a piano roll, a step for each clock pulse, with accents, slides and ties.',
  inputs: clockInputs,
  outputs: { pitch: 'pitch', gate: 'gate', velocity: 'control' },
  params: {
    ...patternParams(
      noteNotation,
      'C3! . C4 G3 . A#3 C4 . D#3! . G3 A#3 . G4 D#4 .',
      'A word a step: a note such as `C#3`, `.` for a rest, `_` for a tie. Add `!` to accent it, `~` to slide into the next.',
    ),
    transpose: { default: 0, min: -24, max: 24, unit: 'st', step: 1 },
    length: noteLength,
    glide: { ...seconds(0.15, 1), help: 'How long a slide takes.' },
    view: {
      default: -21,
      min: LOWEST_NOTE,
      max: HIGHEST_NOTE,
      unit: 'st',
      step: 1,
      fixed: true,
      hidden: true,
      help: 'The lowest note that the piano roll shows.',
    },
  },
  panel: patternPanel(noteNotation, pianoRoll),
  channels: 1,
  modular(inputs, dsp) {
    const { tick, field } = playPatterns(dsp, inputs, noteNotation);
    const isNote = field(({ pitch }) => Number(pitch !== undefined));
    const isTie = field(({ tie }) => Number(tie === true));
    const carriesOn = field((step, next) => Number(step.slide === true || next.tie === true));
    const [sounds, pace] = [dsp.state(), paceOf(dsp, tick)];
    // A tie waits for the next step, unless the clock has stopped and none will come.
    const isTied = carriesOn.and(pace.hasStopped.not());
    const isCarried = dsp.hold(dsp.previous(isTied).and(sounds), tick);
    const isSounding = sounds.set(isNote.or(isTie.and(isCarried)));
    const isOpen = isSounding.and(isTied.or(openFor(dsp, pace, inputs.clock, inputs.length)));
    const gate = retrigger(dsp, isOpen, tick.and(isCarried.not()));
    const strikes = gate.and(isNote);
    const note = dsp.hold(
      field(({ pitch }) => pitch ?? 0),
      strikes,
    );
    return {
      pitch: smooth(dsp, note, inputs.glide, dsp.rising(gate)).add(inputs.transpose),
      gate,
      velocity: dsp.hold(
        field(({ accent }) => (accent ? 1 : UNACCENTED)),
        strikes,
      ),
    };
  },
});
