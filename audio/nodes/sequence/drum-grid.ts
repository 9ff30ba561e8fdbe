import { groupBy } from '../../../common/collections.ts';
import { type Box, inflate } from '../../../graph/svg/geometry.ts';
import { defineNode } from '../../define-node.ts';
import type { Value } from '../../dsp/value.ts';
import { boxes } from '../parts/drawing.ts';
import { type DrumStep, drumNotation, ROWS, type Row } from './drum-notation.ts';
import { columnOf } from './grid.ts';
import { patternPanel, type ShownPattern, type StepEditor } from './pattern-panel.ts';
import { type Patterned, patternParams, playPatterns } from './patterns.ts';
import { clockInputs, UNACCENTED } from './steps.ts';

const ROW_HEIGHT = 22;

interface Cell {
  readonly row: Row;
  readonly index: number;
  readonly step: DrumStep;
  readonly isHit: boolean;
  readonly box: Box;
}

const rowBox = (box: Box, row: Row): Box => ({
  ...box,
  y: box.y + ROWS.indexOf(row) * ROW_HEIGHT,
  height: ROW_HEIGHT,
});

const cellsOf = ({ steps, box }: ShownPattern<DrumStep, Patterned>): Cell[] =>
  ROWS.flatMap((row) =>
    steps.map((step, index) => ({
      row,
      index,
      step,
      isHit: step.includes(row),
      box: columnOf(rowBox(box, row), index, steps.length),
    })),
  );

const grid: StepEditor<DrumStep, Patterned> = {
  height: ROWS.length * ROW_HEIGHT,
  between: true,
  draw(sheet) {
    // The first step of each beat is darker, so that the eye can count.
    const lookOf = ({ isHit, index }: Cell): string =>
      isHit ? 'ink-on' : index % 4 === 0 ? 'ink-cell' : 'ink-well';
    return [...groupBy(cellsOf(sheet), lookOf)].flatMap(([look, cells]) =>
      boxes(
        look,
        cells.map(({ box }) => inflate(box, -1)),
        3,
      ),
    );
  },
  controls: (sheet) =>
    cellsOf(sheet).map(({ row, index, step, isHit, box }) => ({
      label: `${row} step ${index + 1}`,
      state: isHit,
      box,
      glides: true,
      press: ({ set }) =>
        set(sheet.edited(index, isHit ? step.filter((other) => other !== row) : [...step, row])),
    })),
};

export const drumGrid = defineNode({
  type: 'drum-grid',
  family: 'sequence',
  help: 'Program a beat as on a drum machine: a row of steps for each of five gates, and one for accents, which raise the velocity.',
  inputs: clockInputs,
  outputs: { kick: 'gate', snare: 'gate', hat: 'gate', open: 'gate', perc: 'gate', velocity: 'control' },
  params: patternParams(
    drumNotation,
    'kick:x...x...x...x... snare:....x.......x... hat:..x...x...x...x.',
    `A word a row, such as \`kick:x...\`, for ${ROWS.join(', ')}. A short row repeats.`,
  ),
  panel: patternPanel(drumNotation, grid),
  channels: 1,
  modular(inputs, dsp) {
    const { field } = playPatterns(dsp, inputs, drumNotation);
    const hits = (row: Row): Value => field((step) => Number(step.includes(row))).and(inputs.clock.isHigh());
    return {
      kick: hits('kick'),
      snare: hits('snare'),
      hat: hits('hat'),
      open: hits('open'),
      perc: hits('perc'),
      velocity: field((step) => (step.includes('accent') ? 1 : UNACCENTED)),
    };
  },
});
