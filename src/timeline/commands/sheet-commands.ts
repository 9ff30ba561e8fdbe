// What can be done to the items that are selected in a sheet.

import { tidyBeats } from '../../../graph/song/notation.ts';
import { clamp } from '../../../graph/values/taper.ts';
import {
  changeSelected,
  commit,
  copied,
  copySelected,
  deleteSelected,
  extentOf,
  mapped,
  selectedIn,
  shifted,
} from '../edits/items.ts';
import { setSong } from '../edits/set-song.ts';
import { spans, split, withEnd } from '../edits/spans.ts';
import { drawAt } from '../sheets/pointer.ts';
import type { Sheet } from '../sheets/sheet.ts';
import { type ItemKind, lengthOf } from '../strips.ts';
import type { Timeline } from '../timeline.ts';
import { pair, type SheetCommand } from './command.ts';
import { cursorCommands } from './cursor-commands.ts';

/** Splits where the pointer is, with no need to move the playhead there. */
export function splitCommand(timeline: Timeline, beat: number): SheetCommand {
  const [parts, { tempos }] = [selectedIn(timeline), timeline.arrangement.peek()];
  return {
    label: 'Split here',
    keys: [],
    inMenu: true,
    when: parts.some(({ chosen }) => chosen.some((each) => spans(each, beat))),
    run: () =>
      commit(
        timeline,
        mapped(parts, (each) => split(each, beat, tempos)),
      ),
  };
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
      label: 'Repeat its contents',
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
      inMenu: true,
      when: !areNotes && end > start,
      run: () => setSong(timeline, { loop: true, 'loop-start': start, 'loop-end': end }),
    },
    { label: 'Duplicate', keys: ['Mod+D'], button: 'Duplicate', run: duplicate },
    { label: 'Copy', keys: ['Mod+C'], button: 'Copy', run: () => copySelected(timeline) },
    {
      label: 'Cut',
      keys: ['Mod+X'],
      inMenu: true,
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
