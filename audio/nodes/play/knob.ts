import { formatNumber } from '../../../graph/values/format-value.ts';
import { defineNode } from '../../define-node.ts';
import { share } from '../common-params.ts';
import { well } from '../display/plot.ts';
import { boxes, caption, fader, wholePanel } from '../parts/drawing.ts';

interface Range {
  readonly min: number;
  readonly max: number;
  readonly curve: string;
}

/** Equal ratios cannot start at zero or cross it. */
const isExponential = ({ min, max, curve }: Range): boolean => curve === 'exponential' && min * max > 0;

const outputAt = (range: Range, value: number): number =>
  isExponential(range)
    ? range.min * (range.max / range.min) ** value
    : range.min + (range.max - range.min) * value;

export const knob = defineNode({
  type: 'knob',
  family: 'play',
  help: 'A macro control or fader to perform with: turns many things at once, over a range that you choose.',
  outputs: { out: 'control' },
  params: {
    value: share(0.5),
    min: { default: 0, min: -1, max: 1, help: 'The output at a value of 0. Type any number.' },
    max: { default: 1, min: -1, max: 1, help: 'The output at a value of 1. Type any number.' },
    curve: {
      default: 'linear',
      options: ['linear', 'exponential'],
      hidden: true,
      help: 'Exponential suits frequencies and times. It needs a range that leaves out zero.',
    },
  },
  panel: {
    height: 26,
    draw(view) {
      const [box, { value }] = [wholePanel(view), view.params];
      return [
        well(box),
        ...boxes('ink-area', [{ ...box, width: box.width * Math.min(1, value) }], 3),
        caption(box, formatNumber(outputAt(view.params, value)), 'ink-text'),
      ];
    },
    controls: (view) => [
      {
        ...fader('value', view.params.value, ({ x }) => x / view.width),
        label: 'Fader',
        state: formatNumber(outputAt(view.params, view.params.value)),
        box: wholePanel(view),
      },
    ],
  },
  hosted: {
    role: 'parameter',
    range(params) {
      const range = { min: Number(params.min), max: Number(params.max), curve: String(params.curve) };
      return { min: range.min, max: range.max, isExponential: isExponential(range) };
    },
  },
  modular({ value, min, max, curve }) {
    const linear = min.mix(max, value);
    if (curve === 'linear') return { out: linear };
    return { out: min.mul(max).gt(0).select(max.div(min).pow(value).mul(min), linear) };
  },
});
