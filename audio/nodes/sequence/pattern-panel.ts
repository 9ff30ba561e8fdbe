import type { Figure } from '../../../drawing/figure.ts';
import type { Box } from '../../../graph/svg/geometry.ts';
import { clamp } from '../../../graph/values/taper.ts';
import type { Panel, PanelActions, PanelControl, PanelView } from '../../panel.ts';
import { boxes, caption, reading } from '../parts/drawing.ts';
import { columnOf } from './grid.ts';
import {
  chosenIndex,
  MAX_PATTERNS,
  type Notation,
  type Pattern,
  type Patterned,
  patternsOf,
  writePatterns,
} from './patterns.ts';
import { MAX_STEPS } from './steps.ts';

/** The room for the names of the rows. */
export const GUTTER = 36;
const STEPS_WIDTH = 288;
const BUTTON = 20;

const COUNT_WIDTH = 48;
const WIPE_WIDTH = 36;
const BAR_HEIGHT = BUTTON + 4;

/** The pattern that a face shows. */
export interface ShownPattern<Step, Values> {
  readonly params: Values;
  readonly steps: readonly Step[];
  /** Where the steps go. */
  readonly box: Box;
  /** The parameter, with one step changed. */
  edited(index: number, step: Step): Pick<Patterned, 'patterns'>;
}

/** What one kind of sequencer adds to the tabs, the length and the playhead that all share. */
export interface StepEditor<Step, Values> {
  readonly height: number;
  /** Its rows stand beside the outputs, which name them, so it needs no gutter. */
  readonly between?: boolean;
  draw(sheet: ShownPattern<Step, Values>): Figure[];
  controls(sheet: ShownPattern<Step, Values>): PanelControl<Values>[];
}

interface Button {
  readonly text: string;
  readonly label: string;
  readonly box: Box;
  readonly state?: boolean;
  readonly values: Partial<Patterned>;
}

type Size = Pick<Box, 'width' | 'height'>;

const buttonAt = ({ height }: Size, x: number, width = BUTTON): Box => ({
  x,
  y: height - BUTTON,
  width,
  height: BUTTON,
});
const tabBox = (view: Size, index: number): Box => buttonAt(view, index * BUTTON);
const countBox = (view: Size): Box => buttonAt(view, view.width - BUTTON - COUNT_WIDTH, COUNT_WIDTH);

function buttonsOf<Step>(notation: Notation<Step>, view: PanelView<Patterned>): Button[] {
  const { params, width } = view;
  const all = patternsOf(notation, params);
  const shown = chosenIndex(params.pattern, all.length);
  const { steps, spare } = all[shown] as Pattern<Step>;
  const button = (
    text: string,
    label: string,
    box: Box,
    patterns: Pattern<Step>[],
    chosen = shown,
  ): Button => ({
    text,
    label,
    box,
    values: { patterns: writePatterns(notation, patterns), pattern: chosen + 1 },
  });
  const resized = (wanted: number): Pattern<Step>[] => {
    const [whole, length] = [[...steps, ...spare, notation.rest], clamp(wanted, 1, MAX_STEPS)];
    return all.with(shown, { steps: whole.slice(0, length), spare: whole.slice(length) });
  };
  const cleared = all.with(shown, { steps: steps.map(() => notation.rest), spare: [] });
  const isClear = writePatterns(notation, cleared) === writePatterns(notation, all);
  const shorter = buttonAt(view, countBox(view).x - BUTTON);
  const wipe = buttonAt(view, shorter.x - WIPE_WIDTH - 4, WIPE_WIDTH);

  return [
    ...all.map((_, index) => ({
      text: String(index + 1),
      label: `Pattern ${index + 1}`,
      box: tabBox(view, index),
      state: index === shown,
      values: { pattern: index + 1 },
    })),
    ...(all.length < MAX_PATTERNS
      ? [
          button(
            '+',
            'Copy to a new pattern',
            tabBox(view, all.length),
            [...all, { steps, spare }],
            all.length,
          ),
        ]
      : []),
    isClear && all.length > 1
      ? button('delete', 'Delete the pattern', wipe, all.toSpliced(shown, 1), Math.max(0, shown - 1))
      : button('clear', 'Clear the pattern', wipe, cleared),
    button('−', 'Fewer steps', shorter, resized(steps.length - 1)),
    button('+', 'More steps', buttonAt(view, width - BUTTON), resized(steps.length + 1)),
  ];
}

export function patternPanel<Step, Values extends Patterned>(
  notation: Notation<Step>,
  editor: StepEditor<Step, Values>,
): Panel<Values> {
  const gutter = editor.between ? 0 : GUTTER;

  function sheetOf({
    params,
    width,
  }: PanelView<Values>): ShownPattern<Step, Values> & { readonly shown: number } {
    const all = patternsOf(notation, params);
    const shown = chosenIndex(params.pattern, all.length);
    const { steps, spare } = all[shown] as Pattern<Step>;
    return {
      params,
      shown,
      steps,
      box: { x: gutter, y: 0, width: width - gutter, height: editor.height },
      edited: (index, step) => ({
        patterns: writePatterns(notation, all.with(shown, { steps: steps.with(index, step), spare })),
      }),
    };
  }

  return {
    between: editor.between,
    width: gutter + STEPS_WIDTH,
    height: BAR_HEIGHT + editor.height,
    draw(view) {
      const [sheet, buttons] = [sheetOf(view), buttonsOf(notation, view)];
      const { length } = sheet.steps;
      return [
        ...boxes(
          'ink-well',
          buttons.map(({ box }) => box),
          4,
        ),
        ...boxes('ink-area', [tabBox(view, sheet.shown)], 4),
        ...buttons.map(({ box, text, state }) => caption(box, text, state ? 'ink-text' : undefined)),
        caption(countBox(view), length === 1 ? '1 step' : `${length} steps`),
        ...editor.draw(sheet),
      ];
    },
    animate(view) {
      const { shown, steps, box } = sheetOf(view);
      const [pattern, step] = [reading(view.display, 'pattern'), reading(view.display, 'step')];
      const isInView = pattern === shown && step >= 0 && step < steps.length;
      return [
        ...boxes('ink-trace', [tabBox(view, pattern)], 4),
        ...boxes('ink-mark', isInView ? [columnOf(box, step, steps.length)] : [], 2),
      ];
    },
    controls: (view) => [
      ...buttonsOf(notation, view).map(({ label, box, state, values }) => ({
        label,
        box,
        state,
        press: ({ set }: PanelActions<Patterned>) => set(values),
      })),
      ...editor.controls(sheetOf(view)),
    ],
  };
}
