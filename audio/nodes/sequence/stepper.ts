import { type Box, type Point, round } from '../../../graph/svg/geometry.ts';
import { formatNumber } from '../../../graph/values/format-value.ts';
import { clamp } from '../../../graph/values/taper.ts';
import { defineNode } from '../../define-node.ts';
import type { PanelActions } from '../../panel.ts';
import { seconds } from '../common-params.ts';
import { boxes, label } from '../parts/drawing.ts';
import { isFirstSample, smooth } from '../parts/envelopes.ts';
import { columnOf, columnsOf } from './grid.ts';
import { GUTTER, patternPanel, type StepEditor } from './pattern-panel.ts';
import { type Notation, type Patterned, patternParams, playPatterns, readWords } from './patterns.ts';
import { clockInputs } from './steps.ts';

type Values = Patterned & { readonly max: number };

const LEAST_BAR = 2;
const FINE_STEP = 0.05;

const numbers: Notation<number> = {
  rest: 0,
  read: (text) =>
    readWords(
      text,
      (word) => (Number(word) >= 0 && Number(word) <= 1e6 ? Number(word) : undefined),
      'a number from 0 to a million',
    ),
  write: (steps) => steps.join(' '),
};

function barOf(column: Box, share: number): Box {
  const height = clamp(column.height * share, LEAST_BAR, column.height);
  return { ...column, y: column.y + column.height - height, height };
}

const sliders: StepEditor<number, Values> = {
  height: 64,
  draw({ steps, box, params: { max } }) {
    const columns = columnsOf(box, steps.length, 2);
    return [
      label({ x: GUTTER - 4, y: box.y + 5 }, formatNumber(max), 'end'),
      label({ x: GUTTER - 4, y: box.y + box.height - 5 }, '0', 'end'),
      ...boxes('ink-well', columns),
      ...boxes(
        'ink-on',
        columns.map((column, index) => barOf(column, (steps[index] ?? 0) / max)),
      ),
    ];
  },
  controls: ({ steps, box, params: { max }, edited }) =>
    steps.map((value, index) => {
      const step = max > 1 ? 1 : FINE_STEP;
      const move = ({ set }: PanelActions<Values>, to: number): void =>
        set(edited(index, round(clamp(Math.round(to / step) * step, 0, max))));
      const drag = (actions: PanelActions<Values>, { y }: Point): void =>
        move(actions, max * (1 - (y - box.y) / box.height));
      return {
        label: `Step ${index + 1}`,
        state: formatNumber(value),
        box: columnOf(box, index, steps.length),
        glides: true,
        press: drag,
        drag,
        step: (actions, direction) => move(actions, value + direction * step),
      };
    }),
};

export const stepper = defineNode({
  type: 'stepper',
  family: 'sequence',
  help: "Steps through a row of sliders, for automation. Clocked by the bar, it arranges a song by choosing others' patterns.",
  inputs: clockInputs,
  outputs: { out: 'control' },
  params: {
    ...patternParams(numbers, '1 0.2 0.5 0.2 0.8 0.3 0.6 0.1', 'A number a step.'),
    glide: seconds(0, 4),
    max: {
      default: 1,
      min: 1,
      max: 128,
      step: 1,
      fixed: true,
      help: 'The top of the sliders. Above 1, they move in whole numbers.',
    },
  },
  panel: patternPanel(numbers, sliders),
  channels: 1,
  modular(inputs, dsp) {
    const value = playPatterns(dsp, inputs, numbers).field((step) => step);
    return { out: smooth(dsp, value, inputs.glide, isFirstSample(dsp)) };
  },
});
