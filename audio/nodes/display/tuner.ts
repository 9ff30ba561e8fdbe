import { figure } from '../../../drawing/figure.ts';
import { formatNumber, noteName } from '../../../graph/values/format-value.ts';
import { defineNode } from '../../define-node.ts';
import { boxes, label } from '../parts/drawing.ts';
import { findPitch } from './find-pitch.ts';
import { well } from './plot.ts';

const SCALE_HEIGHT = 20;
const IN_TUNE_CENTS = 3;
/** Two cycles of the lowest note of a piano. */
const SHORTEST_SECONDS = 0.08;

export const tuner = defineNode({
  type: 'tuner',
  family: 'display',
  help: 'Names the note of an instrument or a voice, and shows by how many cents it is off.',
  keywords: ['guitar tuner', 'pitch detector', 'cents'],
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    reference: { default: 440, min: 400, max: 480, unit: 'Hz', fixed: true, help: 'The frequency of A4.' },
  },
  mixes: true,
  panel: {
    width: 168,
    height: SCALE_HEIGHT + 20,
    draw: ({ width }) => [
      well({ x: 0, y: 0, width, height: SCALE_HEIGHT }),
      figure('path', {
        class: 'ink-rule',
        d: [1, 3, 5, 7, 9]
          .map((tenth) => `M${(width * tenth) / 10} 0v${tenth === 5 ? SCALE_HEIGHT : 6}`)
          .join(''),
      }),
    ],
    animate({ width, params, display: { traces, sampleRate } }) {
      const found = traces.wave && findPitch(traces.wave, sampleRate);
      if (!found) return [];
      const pitch = 12 * Math.log2(found / params.reference);
      const off = 100 * (pitch - Math.round(pitch));
      const needle = { x: (width - 4) * (0.5 + off / 100), y: 0, width: 4, height: SCALE_HEIGHT };
      const y = SCALE_HEIGHT + 12;
      return [
        ...boxes(Math.abs(off) <= IN_TUNE_CENTS ? 'ink-on' : 'ink-hot', [needle], 2),
        label({ x: 0, y }, formatNumber(found, 'Hz')),
        label({ x: width / 2, y }, noteName(Math.round(pitch)), 'middle', 'ink-text'),
        label({ x: width, y }, `${off > 0.5 ? '+' : ''}${Math.round(off)} cents`, 'end'),
      ];
    },
  },
  modular({ in: input }, dsp) {
    dsp.trace('wave', input, 2 ** Math.ceil(Math.log2(SHORTEST_SECONDS * dsp.sampleRate)));
    return { out: input };
  },
});
