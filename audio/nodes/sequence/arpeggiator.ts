import { defineNode } from '../../define-node.ts';
import type { Value } from '../../dsp/value.ts';
import type { AnyDsp } from '../parts/envelopes.ts';
import { openFor, paceOf } from './pace.ts';
import { clockInputs, noteLength, retrigger } from './steps.ts';

/** Beyond any pitch. */
const FAR = 1000;
/** Pitches nearer than this are one note, so that a bend does not play it twice. */
const SAME_NOTE = 0.4;

interface Chord {
  readonly notes: readonly { readonly pitch: Value; readonly isHeld: Value }[];
  readonly octaves: Value;
}

/** The nearest note above `from`, in any of the octaves, or else `FAR`. */
const above = ({ notes, octaves }: Chord, from: Value): Value =>
  notes
    .map(({ pitch, isHeld }) => {
      const octave = from.add(SAME_NOTE).sub(pitch).div(12).ceil().max(0);
      return isHeld.and(octave.lt(octaves)).select(pitch.add(octave.mul(12)), FAR);
    })
    .reduce((nearest, pitch) => nearest.min(pitch));

/** The nearest note below `from`: the same search as `above`, with all pitches negated. */
function below({ notes, octaves }: Chord, from: Value): Value {
  const top = octaves.sub(1).mul(12);
  const mirrored = notes.map(({ pitch, isHeld }) => ({ pitch: pitch.add(top).neg(), isHeld }));
  return above({ notes: mirrored, octaves }, from.neg()).neg();
}

/** Picks a held note at random: each gets a random number, and the highest wins. */
function anyNote(dsp: AnyDsp, { notes, octaves }: Chord): Value {
  let [winner, best] = [dsp.value(0), dsp.value(-FAR)];
  for (const { pitch, isHeld } of notes) {
    const thrown = isHeld.select(dsp.noise(), -FAR);
    [winner, best] = [thrown.gt(best).select(pitch, winner), thrown.max(best)];
  }
  return winner.add(dsp.noise().abs().mul(octaves).floor().min(octaves.sub(1)).mul(12));
}

export const arpeggiator = defineNode({
  type: 'arpeggiator',
  family: 'sequence',
  help: "Plays the notes of a chord one after another. Give it a keyboard's pitch and gate, or a chord alone.",
  inputs: { ...clockInputs, notes: 'pitch', held: 'gate' },
  outputs: { pitch: 'pitch', gate: 'gate' },
  params: {
    order: { default: 'up', options: ['up', 'down', 'up-down', 'random'] },
    octaves: { default: 1, min: 1, max: 4, step: 1 },
    length: noteLength,
  },
  voices: () => 1,
  channels: 1,
  modular({ clock, reset, order, octaves, length }, dsp) {
    const notes = Array.from({ length: Math.max(dsp.voicesAt('notes'), 1) }, (_, voice) => ({
      pitch: dsp.voiceAt('notes', voice),
      isHeld: dsp.connected('held') ? dsp.voiceAt('held', voice).isHigh() : dsp.value(1),
    }));
    const chord = { notes, octaves: octaves.round().max(1) };
    const tick = dsp.rising(clock);
    const isAnyHeld = dsp.sum(notes.map(({ isHeld }) => isHeld)).gt(0);
    const plays = tick.and(isAnyHeld);

    // A reset, or letting go of all keys, starts the run afresh.
    const [note, underway, descending] = [dsp.state(), dsp.state(), dsp.state()];
    const continues = underway.and(isAnyHeld).and(dsp.rising(reset).not());
    underway.set(plays.or(continues));
    const nextUp = (from: Value): Value => dsp.rarely(plays, () => above(chord, from));
    const nextDown = (from: Value): Value => dsp.rarely(plays, () => below(chord, from));
    const [higher, lower] = [nextUp(note), nextDown(note)];
    const [canRise, canFall] = [continues.and(higher.lt(FAR)), continues.and(lower.gt(-FAR))];
    const [lowest, highest] = [nextUp(dsp.value(-FAR)), nextDown(dsp.value(FAR))];
    const falls = descending.set(plays.select(canFall.and(descending.or(canRise.not())), descending));

    const next = {
      up: () => canRise.select(higher, lowest),
      down: () => canFall.select(lower, highest),
      'up-down': () => falls.select(lower, canRise.select(higher, lowest)),
      random: () => dsp.rarely(plays, () => anyNote(dsp, chord)),
    };
    const gate = retrigger(
      dsp,
      dsp.hold(isAnyHeld, tick).and(openFor(dsp, paceOf(dsp, tick), clock, length)),
      tick,
    );
    return { pitch: dsp.hold(note.set(plays.select(next[order](), note)), gate), gate };
  },
});
