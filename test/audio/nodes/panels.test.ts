import { describe, expect, test } from 'vitest';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import type { Display, Message, PanelActions } from '../../../audio/panel.ts';
import { textWidth } from '../../../drawing/text-width.ts';
import { defaultValues, type ParamValues } from '../../../graph/node-spec.ts';
import { type Box, centerOf } from '../../../graph/svg/geometry.ts';
import { parseValue } from '../../../graph/values/parse-value.ts';

const typeNamed = (name: string) =>
  builtInNodes.find(({ type }) => type === name) ?? expect.unreachable(name);

/** A type's panel, to be worked as the editor does. */
function face(name: string, given: ParamValues = {}, display?: Display) {
  const type = typeNamed(name);
  const panel = type.panel ?? expect.unreachable();
  const params = { ...defaultValues(type), ...given };
  const sent: Message[] = [];
  const actions: PanelActions = {
    set: (values) => Object.assign(params, values),
    send: (message) => sent.push(message),
  };
  const view = () => {
    const height = typeof panel.height === 'number' ? panel.height : panel.height(params);
    return { width: panel.width ?? 120, height, params: { ...params }, display };
  };
  const control = (label: string) =>
    panel.controls?.(view()).find((one) => one.label === label) ?? expect.unreachable(label);
  /** A point by shares of a box, from its bottom left. */
  const within = ({ x, y, width, height }: Box, across: number, up: number) => ({
    x: x + across * width,
    y: y + (1 - up) * height,
  });
  return {
    params,
    sent,
    view,
    draw: () => panel.draw(view()),
    step: (label: string, direction: 1 | -1) => control(label).step?.(actions, direction),
    press(label: string, ...path: [across: number, up: number][]) {
      const pressed = control(label);
      const [first = centerOf(pressed.box), ...rest] = path.map((place) => within(pressed.box, ...place));
      pressed.press?.(actions, first);
      for (const point of rest) pressed.drag?.(actions, point);
      pressed.release?.(actions);
    },
  };
}

describe('the piano roll', () => {
  const row = (semitonesAboveC3: number): [number, number] => [0.5, (semitonesAboveC3 + 0.5) / 25];

  test('puts a note in, moves it, and takes it out though the pointer trembles', () => {
    const roll = face('sequencer', { patterns: '. . | A4' });
    roll.press('Step 2', row(4), row(6));
    expect(roll.params.patterns).toBe('. F#3 | A4');
    roll.press('Step 2', row(6), row(6.2));
    expect(roll.params.patterns).toBe('. . | A4');
  });

  test('moves to notes beyond its view, and stays there when they go', () => {
    const roll = face('sequencer', { patterns: 'C1 G1' });
    roll.press('Step 1', row(0));
    roll.press('Step 1', row(2));
    expect(roll.params.patterns).toBe('D1 G1');
  });

  test('is worked by keys, and marks accents, slides and ties', () => {
    const roll = face('sequencer', { patterns: 'Bb3 C4 D4' });
    roll.step('Step 1', 1);
    for (const label of ['Step 1 accent', 'Step 1 slide', 'Step 3 tie']) roll.press(label);
    expect(roll.params.patterns).toBe('B3!~ C4 _');
  });
});

test('the drum grid toggles hits, and copies, resizes, clears and deletes patterns', () => {
  const grid = face('drum-grid', { patterns: 'kick:x...' });
  const after = (...labels: string[]) => {
    for (const label of labels) grid.press(label);
    return [grid.params.patterns, grid.params.pattern];
  };
  expect(after('snare step 3', 'Copy to a new pattern', 'kick step 1', 'More steps')).toEqual([
    'kick:x... snare:..x. | snare:..x..',
    2,
  ]);
  expect(after('Pattern 1', 'Fewer steps', 'Clear the pattern')).toEqual(['kick:... | snare:..x..', 1]);
  expect(after('Delete the pattern')).toEqual(['snare:..x..', 1]);
});

test.each([
  ['sequencer', 'C4 D4 E4 F4', 'C4 D4 ; E4 F4'],
  ['drum-grid', 'kick:x..x snare:..x.', 'kick:x. ; kick:.x snare:x.'],
  ['stepper', '1 0.5 0.25 0', '1 0.5 ; 0.25'],
])('a shortened pattern of a %s keeps its last steps', (type, patterns, shortened) => {
  const pattern = face(type, { patterns });
  for (const label of ['Fewer steps', 'Fewer steps']) pattern.press(label);
  expect(pattern.params.patterns).toBe(shortened);
  for (const label of ['More steps', 'More steps']) pattern.press(label);
  expect(pattern.params.patterns).toBe(patterns);
});

test("the stepper's sliders take fractions up to 1, and whole numbers beyond", () => {
  const [fine, whole] = [face('stepper', { patterns: '0 0' }), face('stepper', { patterns: '0 0', max: 4 })];
  for (const sliders of [fine, whole]) sliders.press('Step 2', [0.5, 0.69]);
  expect([fine.params.patterns, whole.params.patterns]).toEqual(['0 0.7', '0 3']);
});

test.each([
  ['sequencer', 'C4 H4', '"H4" is not a note'],
  ['sequencer', 'C4 '.repeat(65), 'at most 64 steps'],
  ['sequencer', 'C4|'.repeat(8), 'at most 8 patterns'],
  ['drum-grid', 'cowbell:x...', '"cowbell" is not one of kick'],
  ['drum-grid', 'kick:x-x-', 'is not a row'],
  ['stepper', '1 two', '"two" is not a number'],
])('%s says what is wrong with a typed pattern', (type, text, problem) => {
  expect(parseValue(text, typeNamed(type).params.patterns ?? expect.unreachable()).problem).toContain(
    problem,
  );
});

test("the quantizer's keys make a scale of one's own, which keeps one note at least", () => {
  const keys = face('quantizer', { root: 'D', scale: 'pentatonic' });
  keys.press('C in the scale');
  expect(keys.params).toMatchObject({ scale: 'custom', custom: '0 2 4 7 9 10' });
  for (const note of ['D', 'E', 'F#', 'A', 'B', 'C']) keys.press(`${note} in the scale`);
  expect(keys.params.custom).toBe('10');
});

test("the keyboard's keys send notes, hardest at their front", () => {
  const keys = face('keyboard');
  keys.press('C♯4', [0.5, 0]);
  expect(keys.sent).toEqual([
    { type: 'midi', data: [0x90, 61, 127] },
    { type: 'midi', data: [0x80, 61, 0] },
  ]);
});

test('faders, pads and markers follow the pointer and stop at their ends', () => {
  const [knob, pad, sampler] = [face('knob'), face('xy-pad'), face('sampler')];
  knob.press('Fader', [0.9, 0], [0.25, 0]);
  pad.press('Pad', [0.5, 0.5], [2, -1]);
  sampler.press('Marker for the start', [0, 0], [2.4, 0]);
  expect([knob.params.value, pad.params.across, pad.params.up, sampler.params.start]).toEqual([
    0.25, 1, 0, 0.25,
  ]);
});

test('midi-cc takes the number of the controller that moved', () => {
  const cc = face('midi-cc', {}, { sampleRate: 48_000, values: { moved: [74] }, traces: {} });
  cc.press('Use the controller that was moved last');
  expect(cc.params.controller).toBe(74);
});

test('a note wraps its text within its face, keeps its line breaks, and loses no word', () => {
  const text = `${'Turn the cutoff up, and listen. '.repeat(4).trim()}\n\nThen stop.`;
  const note = face('note', { text });
  const lines = note.draw().map(({ children }) => String(children[0]));
  expect(lines.join(' ')).toBe(text.replace(/\s+/g, ' '));
  expect(Math.max(...lines.map((line) => textWidth(line, 12)))).toBeLessThanOrEqual(note.view().width);
  expect(note.view().height).toBe(16 * (lines.length + 1));
});
