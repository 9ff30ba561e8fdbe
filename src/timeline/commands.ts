// What the keys do in a sheet. Those with a `button` are also in the bar under it, for a finger.
import { setParam } from '../../graph/edits/wiring.ts';
import type { ParamValues } from '../../graph/node-spec.ts';
import { byTime, tidyBeats } from '../../graph/song/notation.ts';
import { clamp } from '../../graph/values/taper.ts';
import { asOneStep } from '../editor/index.ts';
import { describeCursor } from './describe.ts';
import {
  changeSelected,
  commit,
  copied,
  copySelected,
  deleteSelected,
  extentOf,
  mapped,
  paste,
  selectedIn,
  shifted,
} from './edits/items.ts';
import { ensureSong } from './edits/nodes.ts';
import { spans, split, withEnd } from './edits/spans.ts';
import { drawAt } from './sheets/pointer.ts';
import type { Sheet } from './sheets/sheet.ts';
import { type ItemKind, lengthOf } from './strips.ts';
import type { Timeline } from './timeline.ts';

export interface SheetCommand {
  readonly label: string;
  readonly keys: readonly string[];
  readonly button?: string;
  /** Whether it is on offer. */
  readonly when?: boolean;
  readonly pressed?: boolean;
  run(): void;
}

export function setSong({ bench }: Timeline, values: ParamValues, mergeKey?: string): void {
  const { editor, patch } = bench;
  const write = (): void => {
    const { id } = ensureSong(bench);
    editor.edit((transaction) => {
      for (const [port, value] of Object.entries(values))
        setParam(transaction, patch, { node: id, port }, value);
    }, mergeKey);
  };
  if (mergeKey) write();
  else asOneStep(editor, write);
}

/** The two commands of a pair of keys. */
const pair = (
  labels: [string, string],
  keys: [string, string],
  run: (direction: -1 | 1) => void,
  more: Partial<SheetCommand> = {},
): SheetCommand[] =>
  ([-1, 1] as const).map((direction, index) => ({
    label: labels[index] ?? '',
    keys: [keys[index] ?? ''],
    run: () => run(direction),
    ...more,
  }));

/** With nothing selected, the arrows move the cursor. */
function cursorCommands(timeline: Timeline, sheet: Sheet, when: boolean): SheetCommand[] {
  const { grid, view } = sheet;
  const place = (y: number, beat?: number): void => {
    sheet.placeCursor(y, beat);
    timeline.select();
    view.reveal(sheet.cursor.beat);
    timeline.announcement.value = describeCursor(timeline, sheet);
  };
  function selectNext(direction: -1 | 1): void {
    const { strip: current, beat } = sheet.cursor;
    const all = sheet.strips
      .filter((strip) => sheet.rowHeight === 0 || strip.id === current?.id)
      .flatMap((strip) => strip.items.map(({ at }, index) => ({ strip, index, at })))
      .sort(byTime);
    const from = all.findIndex(({ strip, index }) => timeline.selection.peek().get(strip.id)?.has(index));
    const nearest = direction > 0 ? all.find(({ at }) => at >= beat) : all.findLast(({ at }) => at <= beat);
    const next = from < 0 ? (nearest ?? all.at(direction > 0 ? -1 : 0)) : all[from + direction];
    if (next) timeline.select(next.strip, [next.index]);
  }
  return [
    ...pair(
      ['Cursor back', 'Cursor on'],
      ['ArrowLeft', 'ArrowRight'],
      (direction) => {
        const { beat, y } = sheet.cursor;
        place(y, direction > 0 ? grid.next(beat) : grid.floor(beat - 1e-4));
      },
      { when },
    ),
    ...pair(
      ['Cursor up', 'Cursor down'],
      ['ArrowUp', 'ArrowDown'],
      (direction) => place(sheet.rowBeside(sheet.cursor.y, direction)),
      { when },
    ),
    ...pair(['Select the previous', 'Select the next'], ['Mod+ArrowLeft', 'Mod+ArrowRight'], selectNext),
    {
      label: 'Add',
      keys: ['Enter'],
      when,
      run: () => drawAt(timeline, sheet, sheet.cursor.beat, sheet.cursor.y),
    },
    {
      label: 'Select all',
      keys: ['Mod+A'],
      button: 'Select all',
      when: when && sheet.strips.some(({ items }) => items.length > 0),
      run: selectAll,
    },
    { label: 'Select all', keys: ['Mod+A'], run: selectAll },
    {
      label: 'Paste at the playhead',
      keys: ['Mod+V'],
      button: 'Paste',
      when: timeline.clipboard.value.some(({ kind }) => timeline.strips.some((strip) => strip.kind === kind)),
      run: () => paste(timeline, sheet.cursor.strip, grid.nearest(sheet.cursor.beat)),
    },
  ];

  function selectAll(): void {
    timeline.selection.value = new Map(sheet.strips.map(({ id, items }) => [id, new Set(items.keys())]));
  }
}

export function sheetCommands(timeline: Timeline, sheet: Sheet): SheetCommand[] {
  const { grid } = sheet;
  const parts = selectedIn(timeline);
  const [first] = parts;
  const item = first?.chosen[0];
  if (!first || !item) return cursorCommands(timeline, sheet, true);
  const { tempos } = timeline.arrangement.peek();
  const [start, end] = extentOf(parts);
  const all = parts.flatMap(({ chosen }) => chosen);
  const only = (...kinds: ItemKind[]): boolean => parts.every(({ strip }) => kinds.includes(strip.kind));
  const [areClips, areNotes, step] = [only('clip', 'sound'), only('note'), grid.stepAt(start)];
  const box = sheet.boxOf(first.strip, item);
  const y = box.y + box.height / 2;

  function lift(rows: number): void {
    const lifted = sheet.lift(parts, y, only('point') ? y + 2 * rows : sheet.rowBeside(y, rows));
    commit(timeline, lifted, 'lift');
    if (areClips) timeline.currentLane.value = lifted.at(-1)?.strip.node.id;
    sheet.touch?.(lifted);
  }

  /** Notes go on by the least of a step, a beat, half a bar and so on that holds them, as a phrase would. */
  function duplicate(): void {
    const span = end - start || grid.barBeats(start);
    const unit =
      areNotes && all.length > 1 ? (span > 2 ? grid.barBeats(start) : 2 ** Math.ceil(Math.log2(span))) : span;
    commit(timeline, shifted(copied(parts), tidyBeats(Math.ceil(span / unit) * unit)));
  }

  const isMuted = all.every((each) => 'muted' in each && each.muted);
  const repeats = all.every((each) => 'loop' in each && each.loop > 0);
  const edit = (change: Parameters<typeof mapped>[1], mergeKey?: string): void =>
    commit(timeline, mapped(parts, change), mergeKey);
  return [
    ...pair(['Move earlier', 'Move later'], ['ArrowLeft', 'ArrowRight'], (direction) =>
      commit(timeline, shifted(parts, direction * step), 'nudge'),
    ),
    ...pair(['Shorten', 'Lengthen'], ['Shift+ArrowLeft', 'Shift+ArrowRight'], (direction) =>
      edit((each) => withEnd(each, each.at + lengthOf(each) + direction * step, step), 'length'),
    ),
    { label: 'Move down', keys: ['ArrowDown'], button: areNotes ? '−1' : undefined, run: () => lift(1) },
    { label: 'Move up', keys: ['ArrowUp'], button: areNotes ? '+1' : undefined, run: () => lift(-1) },
    {
      label: 'An octave down',
      keys: ['Shift+ArrowDown'],
      button: '−12',
      when: areNotes && !first.strip.node.params.drums,
      run: () => lift(12),
    },
    {
      label: 'An octave up',
      keys: ['Shift+ArrowUp'],
      button: '+12',
      when: areNotes && !first.strip.node.params.drums,
      run: () => lift(-12),
    },
    ...pair(
      ['Softer', 'Louder'],
      ['Mod+ArrowDown', 'Mod+ArrowUp'],
      (direction) =>
        changeSelected(
          timeline,
          'note',
          (note) => ({ ...note, velocity: clamp(note.velocity + 10 * direction, 1, 127) }),
          'velocity',
        ),
      { when: areNotes },
    ),
    {
      label: 'Edit the notes',
      keys: ['Enter'],
      button: 'Edit notes',
      when: only('clip') && all.length === 1,
      run: () => timeline.openClip(first.strip, first.strip.items.indexOf(item)),
    },
    {
      label: 'Add the next',
      keys: ['Enter'],
      when: areNotes || only('point'),
      run: () => drawAt(timeline, sheet, areNotes ? end : end + grid.barBeats(end), y),
    },
    { label: 'Go there', keys: ['Enter'], run: () => sheet.placeCursor(y, start) },
    {
      label: 'Quantise to the grid',
      keys: ['Mod+U'],
      button: 'Quantise',
      when: areNotes,
      run: () => edit((each) => ({ ...each, at: grid.nearest(each.at) })),
    },
    {
      label: 'Split at the playhead',
      keys: ['Mod+E'],
      button: 'Split',
      when: areClips || areNotes,
      run() {
        const beat = tidyBeats(sheet.cursor.beat);
        if (all.some((each) => spans(each, beat))) edit((each) => split(each, beat, tempos));
        else
          timeline.bench.editor.notice.value =
            'Click the ruler to put the playhead where it should be split.';
      },
    },
    {
      label: 'Repeat its contents when it is lengthened',
      keys: ['Mod+Shift+L'],
      button: 'Repeat',
      when: areClips,
      pressed: repeats,
      run: () =>
        edit((each) =>
          'loop' in each
            ? { ...each, loop: repeats ? 0 : each.loop || tidyBeats(each.from + each.length) }
            : each,
        ),
    },
    {
      label: 'Mute',
      keys: ['0'],
      button: 'Mute',
      when: areClips,
      pressed: isMuted,
      run: () => edit((each) => ({ ...each, muted: !isMuted })),
    },
    {
      label: 'Loop the song over it',
      keys: ['Mod+L'],
      when: !areNotes && end > start,
      run: () => setSong(timeline, { loop: true, 'loop-start': start, 'loop-end': end }),
    },
    { label: 'Duplicate', keys: ['Mod+D'], button: 'Duplicate', run: duplicate },
    { label: 'Copy', keys: ['Mod+C'], button: 'Copy', run: () => copySelected(timeline) },
    {
      label: 'Cut',
      keys: ['Mod+X'],
      run() {
        copySelected(timeline);
        deleteSelected(timeline);
      },
    },
    ...cursorCommands(timeline, sheet, false),
    { label: 'Delete', keys: ['Delete', 'Backspace'], button: 'Delete', run: () => deleteSelected(timeline) },
    { label: 'Select nothing', keys: ['Escape'], run: () => timeline.select() },
  ];
}
