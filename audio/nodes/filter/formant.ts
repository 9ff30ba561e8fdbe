import type { Box } from '../../../graph/svg/geometry.ts';
import { clamp } from '../../../graph/values/taper.ts';
import { defineNode } from '../../define-node.ts';
import { dryWet, share } from '../common-params.ts';
import { well } from '../display/plot.ts';
import { boxes, caption, fader, wholePanel } from '../parts/drawing.ts';
import { bandpass } from '../parts/filters.ts';
import { transposed } from '../parts/notes.ts';

const VOWELS = ['a', 'e', 'i', 'o', 'u'];

/** For each resonance of a man's voice: its frequency in each vowel, its level in each, and its width in hertz. */
const FORMANTS = [
  { centres: [730, 480, 280, 500, 310], levels: [1, 1, 1, 1, 1], width: 90 },
  { centres: [1090, 1850, 2250, 840, 750], levels: [0.7, 0.7, 0.6, 0.6, 0.35], width: 110 },
  { centres: [2440, 2500, 2950, 2450, 2300], levels: [0.4, 0.6, 0.7, 0.2, 0.1], width: 150 },
  { centres: [3350, 3400, 3500, 3250, 3200], levels: [0.25, 0.35, 0.4, 0.15, 0.06], width: 220 },
].map(({ centres, levels, width }) => ({
  centres: Float32Array.from(centres),
  levels: Float32Array.from(levels),
  width,
}));

/** Narrow bands keep little of a saw, and this gives its loudness back. */
const MAKE_UP = 2.5;

export const formant = defineNode({
  type: 'formant',
  family: 'filter',
  help: 'Makes a bright sound say a vowel, through the four resonances of a throat and mouth.',
  keywords: ['vowel', 'talk box', 'vocal'],
  inputs: { in: 'audio', pitch: 'pitch' },
  outputs: { out: 'audio' },
  params: {
    vowel: { ...share(0), help: 'Glides through a, e, i, o and u.' },
    shift: {
      default: 0,
      min: -12,
      max: 12,
      unit: 'st',
      help: "0 is a man's voice, 3 a woman's and 6 a child's.",
    },
    resonance: share(0.5),
    mix: dryWet(1),
  },
  panel: {
    height: 20,
    draw(view) {
      const cell = view.width / VOWELS.length;
      const cellAt = (place: number): Box => ({ ...wholePanel(view), x: place * cell, width: cell });
      return [
        well(wholePanel(view)),
        ...boxes('ink-area', [cellAt(clamp(view.params.vowel, 0, 1) * (VOWELS.length - 1))], 3),
        ...VOWELS.map((name, index) => caption(cellAt(index), name, 'ink-text')),
      ];
    },
    controls: (view) => [
      {
        ...fader(
          'vowel',
          view.params.vowel,
          ({ x }) => ((x / view.width) * VOWELS.length - 0.5) / (VOWELS.length - 1),
        ),
        label: 'Mouth',
        box: wholePanel(view),
      },
    ],
  },
  modular({ in: input, pitch, vowel, shift, resonance, mix }, dsp) {
    const place = vowel.clamp(0, 1).mul(VOWELS.length - 1);
    const narrowing = resonance.clamp(0, 1).mul(4).sub(2).exp2();
    const bands = FORMANTS.map(({ centres, levels, width }, index) => {
      const centre = dsp.table(centres).read(place, 'linear');
      const band = bandpass(
        dsp,
        input,
        transposed(centre, shift.add(pitch)),
        centre.mul(narrowing).div(width),
      );
      // With alternate signs, neighbours add between their peaks, as in a real throat, and leave no hole.
      return band.mul(
        dsp
          .table(levels)
          .read(place, 'linear')
          .mul(index % 2 ? -1 : 1),
      );
    });
    return { out: input.mix(dsp.sum(bands).mul(narrowing.sqrt().mul(MAKE_UP)), mix) };
  },
});
