import { formatNumber } from '../../../graph/values/format-value.ts';
import { defineNode } from '../../define-node.ts';
import { label, reading } from '../parts/drawing.ts';
import { lowpass } from '../parts/filters.ts';
import { levelMeter, showPeaks } from './level-meter.ts';

const LINES = ['peak', 'RMS', 'value'];
const LINE_HEIGHT = 16;
/** Two such filters settle in about 300 ms, like the needle of a VU meter. */
const AVERAGING_HERTZ = 3;
const SILENCE = 1e-5;

const lineY = (line: number): number => levelMeter.height + 4 + (line + 0.5) * LINE_HEIGHT;
const inDecibels = (level: number): string =>
  level < SILENCE ? '−∞ dB' : `${(20 * Math.log10(level)).toFixed(1)} dB`;

export const meter = defineNode({
  type: 'meter',
  family: 'display',
  help: 'Measures a signal: its peak and RMS level in decibels, and its value as a number.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  mixes: true,
  panel: {
    height: levelMeter.height + 4 + LINES.length * LINE_HEIGHT,
    draw: (view) => [
      ...levelMeter.draw({ ...view, height: levelMeter.height }),
      ...LINES.map((name, line) => label({ x: 0, y: lineY(line) }, name)),
    ],
    animate(view) {
      const loudest = (name: string): number => Math.max(0, ...Array.from(view.display.values[name] ?? []));
      const texts = [
        inDecibels(Math.max(loudest('left'), loudest('right'))),
        inDecibels(Math.sqrt(loudest('power'))),
        formatNumber(reading(view.display, 'value')),
      ];
      return [
        ...levelMeter.animate({ ...view, height: levelMeter.height }),
        ...texts.map((text, line) => label({ x: view.width, y: lineY(line) }, text, 'end', 'ink-text')),
      ];
    },
  },
  modular({ in: input }, dsp) {
    showPeaks(dsp, dsp.stereo('in'));
    dsp.show('power', lowpass(dsp, lowpass(dsp, input.mul(input), AVERAGING_HERTZ), AVERAGING_HERTZ));
    dsp.show('value', input);
    return { out: input };
  },
});
