import type { NumberParam } from '../../../../graph/node-spec.ts';
import { clamp } from '../../../../graph/values/taper.ts';
import { defineNode } from '../../../define-node.ts';
import type { Panel } from '../../../panel.ts';
import { audibleHertz } from '../../common-params.ts';
import { boxes, wholePanel } from '../../parts/drawing.ts';
import { isFirstSample, smooth } from '../../parts/envelopes.ts';
import { gainOf, transposed } from '../../parts/notes.ts';
import { columnOf, columnsOf } from '../../sequence/grid.ts';

/** Each bar's name, and its harmonic of the note an octave below. On an organ they are 16, 5⅓, 8, 4, 2⅔, 2, 1⅗, 1⅓ and 1 feet. */
const BARS = {
  sub: 1,
  quint: 3,
  unison: 2,
  second: 4,
  third: 6,
  fourth: 8,
  fifth: 10,
  sixth: 12,
  eighth: 16,
};
type Bar = keyof typeof BARS;
const NAMES = Object.keys(BARS) as Bar[];
const FULL = 8;
const DECIBELS_PER_STOP = 3;
/** With all bars out, the peaks stay near full scale. */
const BAR_LEVEL = 0.15;

const bar = (initial: number): NumberParam => ({
  default: initial,
  min: 0,
  max: FULL,
  step: 1,
  hidden: true,
});

const sliders: Panel<Record<Bar, number>> = {
  width: 144,
  height: 64,
  draw(view) {
    const columns = columnsOf(wholePanel(view), NAMES.length, 3);
    const pulled = NAMES.map((name, index) => ({
      ...columnOf(wholePanel(view), index, NAMES.length, 3),
      height: Math.max(3, view.height * clamp(view.params[name] / FULL, 0, 1)),
    }));
    return [...boxes('ink-well', columns, 2), ...boxes('ink-on', pulled, 2)];
  },
  controls: (view) =>
    NAMES.map((name, index) => {
      const settingAt = (stop: number): Partial<Record<Bar, number>> => ({
        [name]: clamp(Math.round(stop), 0, FULL),
      });
      return {
        label: `Drawbar ${name}`,
        state: String(view.params[name]),
        box: columnOf(wholePanel(view), index, NAMES.length),
        glides: true,
        press: ({ set }, { y }) => set(settingAt((FULL * y) / view.height)),
        drag: ({ set }, { y }) => set(settingAt((FULL * y) / view.height)),
        step: ({ set }, direction) => set(settingAt(view.params[name] + direction)),
      };
    }),
};

export const drawbars = defineNode({
  type: 'drawbars',
  family: 'source',
  help: 'An additive organ: nine sines, each on a drawbar that is pulled down from 0 to 8, by 3 dB a stop.',
  keywords: ['additive', 'tonewheel', 'harmonics', 'organ'],
  inputs: { pitch: 'pitch' },
  outputs: { out: 'audio' },
  params: {
    frequency: audibleHertz(440),
    sub: { ...bar(8), help: 'An octave below the note.' },
    quint: { ...bar(8), help: 'A fifth above it.' },
    unison: { ...bar(8), help: 'The note itself. The rest are its harmonics.' },
    second: bar(0),
    third: bar(0),
    fourth: bar(0),
    fifth: bar(0),
    sixth: bar(0),
    eighth: bar(0),
  },
  panel: sliders,
  modular(inputs, dsp) {
    const lowest = transposed(inputs.frequency, inputs.pitch).mul(0.5);
    const { phase } = dsp.phasor(lowest);
    const isStart = isFirstSample(dsp);
    const sines = NAMES.map((name) => {
      const stop = inputs[name].clamp(0, FULL);
      const gain = gainOf(stop.sub(FULL).mul(DECIBELS_PER_STOP)).mul(stop.min(1)).mul(BAR_LEVEL);
      const fits = lowest.abs().lt(dsp.sampleRate / 2 / BARS[name]);
      return phase
        .mul(BARS[name])
        .sinCycles()
        .mul(fits.select(smooth(dsp, gain, 0.03, isStart), 0));
    });
    return { out: dsp.sum(sines) };
  },
});
