import { MAX_VOICES } from '../../../graph/node-spec.ts';
import { defineNode } from '../../define-node.ts';

/** Semitones above the root. */
const SHAPES: Readonly<Record<string, readonly number[]>> = {
  major: [0, 4, 7],
  minor: [0, 3, 7],
  sus2: [0, 2, 7],
  sus4: [0, 5, 7],
  diminished: [0, 3, 6],
  augmented: [0, 4, 8],
  'major-6': [0, 4, 7, 9],
  'minor-6': [0, 3, 7, 9],
  'dominant-7': [0, 4, 7, 10],
  'major-7': [0, 4, 7, 11],
  'minor-7': [0, 3, 7, 10],
  'half-diminished': [0, 3, 6, 10],
  'diminished-7': [0, 3, 6, 9],
  'major-9': [0, 4, 7, 11, 14],
  'minor-9': [0, 3, 7, 10, 14],
  fifth: [0, 7],
  octave: [0, 12],
};

const intervalsOf = ({ shape }: { readonly shape: string }): readonly number[] => SHAPES[shape] ?? [0];

export const chord = defineNode({
  type: 'chord',
  family: 'sequence',
  help: 'Builds harmony on a pitch, with a voice for each note. A quantizer after a major chord keeps it in key.',
  inputs: { in: 'pitch' },
  outputs: { out: 'pitch' },
  params: {
    shape: { default: 'major', options: Object.keys(SHAPES) },
    inversion: { default: 0, min: -4, max: 4, step: 1, help: 'How many notes go up an octave, or down.' },
  },
  voices: (params, widestInput) => Math.min(MAX_VOICES, intervalsOf(params).length * widestInput),
  channels: 1,
  modular(inputs, dsp) {
    const intervals = dsp.table(intervalsOf);
    // The voices repeat those of the input, so that they match a gate from the same keyboard.
    const member = dsp.voice.div(Math.max(1, dsp.voicesAt('in'))).floor();
    const octaves = inputs.inversion.round().sub(member).div(intervals.length).ceil();
    return { out: inputs.in.add(intervals.at(member)).add(octaves.mul(12)) };
  },
});
