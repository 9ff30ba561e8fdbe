import { byTime } from '../../../graph/song/notation.ts';
import { describeCursor } from '../describe.ts';
import { paste } from '../edits/items.ts';
import { drawAt } from '../sheets/pointer.ts';
import type { Sheet } from '../sheets/sheet.ts';
import type { Timeline } from '../timeline.ts';
import { pair, type SheetCommand } from './command.ts';

/** With nothing selected, the arrows move the cursor. */
export function cursorCommands(timeline: Timeline, sheet: Sheet, when: boolean): SheetCommand[] {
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
      inMenu: true,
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
