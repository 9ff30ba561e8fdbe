import { type Figure, figure } from '../../../drawing/figure.ts';
import { type Box, centerOf, inflate, type Point, round } from '../../../graph/svg/geometry.ts';
import { noteName } from '../../../graph/values/format-value.ts';
import { clamp } from '../../../graph/values/taper.ts';
import type { PanelActions, PanelControl } from '../../panel.ts';
import { boxes, caption, label } from '../parts/drawing.ts';
import { C_TO_A } from '../parts/notes.ts';
import { isBlackKey } from '../play/piano.ts';
import { columnOf } from './grid.ts';
import { HIGHEST_NOTE, LOWEST_NOTE, type NoteStep } from './note-notation.ts';
import { GUTTER, type ShownPattern, type StepEditor } from './pattern-panel.ts';
import type { Patterned } from './patterns.ts';

type Values = Patterned & { readonly view: number };
type NoteSheet = ShownPattern<NoteStep, Values>;

const ROWS = 25;
const ROLL_HEIGHT = 150;
const NAMES_HEIGHT = 16;
const LANE_HEIGHT = 14;
const LANES = ['accent', 'slide', 'tie'] as const;
const NARROWEST_NAME = 15;

interface Roll {
  readonly box: Box;
  readonly low: number;
  readonly rows: number;
}

/** Two octaves from `view`, moved or widened as little as will show every note. */
function rollOf({ steps, box, params }: NoteSheet): Roll {
  const pitches = steps.flatMap(({ pitch }) => pitch ?? []);
  const [lowest, highest] = [Math.min(...pitches), Math.max(...pitches)];
  const rows = Math.max(ROWS, highest - lowest + 1);
  const low = Math.min(lowest, Math.max(params.view, highest - rows + 1));
  return { box: { ...box, height: ROLL_HEIGHT }, low, rows };
}

function rowOf({ box, low, rows }: Roll, pitch: number): Box {
  const height = box.height / rows;
  return { ...box, y: box.y + box.height - (pitch - low + 1) * height, height };
}

const pitchAt = ({ box, low, rows }: Roll, { y }: Point): number =>
  low + clamp(Math.floor((1 - (y - box.y) / box.height) * rows), 0, rows - 1);

const namesBox = ({ box }: NoteSheet): Box => ({ ...box, y: box.y + ROLL_HEIGHT, height: NAMES_HEIGHT });

const laneBox = ({ box }: NoteSheet, lane: number): Box => ({
  ...box,
  y: box.y + ROLL_HEIGHT + NAMES_HEIGHT + lane * LANE_HEIGHT,
  height: LANE_HEIGHT,
});

/** A bar for each note, as long as its ties. */
function noteBars({ steps }: NoteSheet, roll: Roll): Box[] {
  return steps.flatMap(({ pitch }, index) => {
    if (pitch === undefined) return [];
    const ties = [...steps.slice(index + 1), {}].findIndex(({ tie }: NoteStep) => !tie);
    const cell = columnOf(rowOf(roll, pitch), index, steps.length);
    return [{ ...cell, x: cell.x + 0.5, width: cell.width * (ties + 1) - 1 }];
  });
}

function drawRoll(sheet: NoteSheet): Figure[] {
  const [roll, { steps }] = [rollOf(sheet), sheet];
  const pitches = Array.from({ length: roll.rows }, (_, row) => roll.low + row);
  const beats = steps.flatMap((_, index) =>
    index > 0 && index % 4 === 0 ? [columnOf(roll.box, index, steps.length)] : [],
  );
  const naturals = pitches.filter((pitch) => !isBlackKey(pitch + C_TO_A));
  return [
    ...boxes(
      'ink-well',
      naturals.map((pitch) => rowOf(roll, pitch)),
    ),
    ...boxes(
      'ink-cell',
      pitches.filter((pitch) => !naturals.includes(pitch)).map((pitch) => rowOf(roll, pitch)),
    ).map((rows) => figure('g', { opacity: 0.55 }, rows)),
    figure('path', {
      class: 'ink-rule',
      d: beats.map(({ x, y, height }) => `M${round(x, 1)} ${y}v${height}`).join(''),
    }),
    ...pitches
      .filter((pitch) => (pitch + C_TO_A) % 12 === 0)
      .map((pitch) => label({ x: GUTTER - 4, y: centerOf(rowOf(roll, pitch)).y }, noteName(pitch), 'end')),
    ...boxes('ink-on', noteBars(sheet, roll), 2),
  ];
}

function drawNames(sheet: NoteSheet): Figure[] {
  return sheet.steps.flatMap(({ pitch }, index) => {
    const box = columnOf(namesBox(sheet), index, sheet.steps.length);
    return pitch === undefined || box.width < NARROWEST_NAME
      ? []
      : [caption(box, noteName(pitch).slice(0, -1))];
  });
}

function drawLanes(sheet: NoteSheet): Figure[] {
  const { steps } = sheet;
  const cells = (isOn: boolean): Box[] =>
    LANES.flatMap((lane, row) =>
      steps.flatMap((step, index) =>
        Boolean(step[lane]) === isOn ? [inflate(columnOf(laneBox(sheet, row), index, steps.length), -1)] : [],
      ),
    );
  return [
    ...LANES.map((lane, row) => label({ x: GUTTER - 4, y: centerOf(laneBox(sheet, row)).y }, lane, 'end')),
    ...boxes('ink-well', cells(false)),
    ...boxes('ink-on', cells(true)),
  ];
}

function noteControl(sheet: NoteSheet, step: NoteStep, index: number): PanelControl<Values> {
  const roll = rollOf(sheet);
  // Saving the view with each edit keeps the rows still under the pointer.
  const write = ({ set }: PanelActions<Values>, next: NoteStep): void =>
    set({ ...sheet.edited(index, next), view: roll.low });
  const move = (actions: PanelActions<Values>, pitch: number): void =>
    write(actions, { ...step, tie: false, pitch: clamp(pitch, LOWEST_NOTE, HIGHEST_NOTE) });
  let isErased = false;
  return {
    label: `Step ${index + 1}`,
    state: step.pitch === undefined ? (step.tie ? 'tie' : 'rest') : noteName(step.pitch),
    box: columnOf(roll.box, index, sheet.steps.length),
    press(actions, point) {
      isErased = pitchAt(roll, point) === step.pitch;
      if (isErased) write(actions, {});
      else move(actions, pitchAt(roll, point));
    },
    drag(actions, point) {
      isErased &&= pitchAt(roll, point) === step.pitch;
      if (!isErased) move(actions, pitchAt(roll, point));
    },
    step: (actions, direction) =>
      move(actions, step.pitch === undefined ? roll.low + 12 : step.pitch + direction),
  };
}

function laneControls(sheet: NoteSheet): PanelControl<Values>[] {
  return LANES.flatMap((lane, row) =>
    sheet.steps.map((step, index) => ({
      label: `Step ${index + 1} ${lane}`,
      state: Boolean(step[lane]),
      box: columnOf(laneBox(sheet, row), index, sheet.steps.length),
      glides: true,
      press: ({ set }) =>
        set(sheet.edited(index, lane === 'tie' ? { tie: !step.tie } : { ...step, [lane]: !step[lane] })),
    })),
  );
}

/** Press to put a note in or take it out, and drag to move it. */
export const pianoRoll: StepEditor<NoteStep, Values> = {
  height: ROLL_HEIGHT + NAMES_HEIGHT + LANES.length * LANE_HEIGHT,
  draw: (sheet) => [...drawRoll(sheet), ...drawNames(sheet), ...drawLanes(sheet)],
  controls: (sheet) => [
    ...sheet.steps.map((step, index) => noteControl(sheet, step, index)),
    ...laneControls(sheet),
  ],
};
