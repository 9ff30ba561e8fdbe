import { endOf } from '../../../graph/song/span.ts';
import { metreAt } from '../../../graph/song/time.ts';
import type { Box } from '../../../graph/svg/geometry.ts';
import { clamp } from '../../../graph/values/taper.ts';
import { deleteSelected, mapped, selectedOfKind } from '../edits/items.ts';
import { Grid } from '../grid.ts';
import { type Item, lengthOf } from '../strips.ts';
import type { OpenClip, Timeline } from '../timeline.ts';
import { RollNotes } from '../views/roll-notes.tsx';
import type { Sheet } from './sheet.ts';

const MOST_AUDITIONED = 6;

/** The rows of a piano roll: a key each, from the top down. */
export interface Rows {
  readonly keys: readonly number[];
  readonly height: number;
}

/** Where a beat of the song falls in a clip's contents, if the clip plays then. */
export function beatInClip({ clip }: OpenClip, beat: number): number | undefined {
  if (beat < clip.at || beat >= endOf(clip)) return undefined;
  const inside = beat - clip.at + clip.from;
  return clip.loop ? inside % clip.loop : inside;
}

export function rollSheet(timeline: Timeline, open: OpenClip, rows: Rows): Sheet {
  const { rollView: view, transport, pen } = timeline;
  const { clip, notes: strip } = open;
  const metre = { ...metreAt(timeline.arrangement.value.metres, clip.at), at: 0, bar: 0 };
  const grid = new Grid([metre], timeline.snap.value, view.zoom.value, view.zoom.value > 400 ? 1 / 8 : 1 / 4);
  const rowsByKey = new Map(rows.keys.map((key, row) => [key, row]));
  const rowOf = (key: number): number => rowsByKey.get(key) ?? 0;
  const keyIn = (row: number): number => rows.keys[clamp(Math.floor(row), 0, rows.keys.length - 1)] ?? 0;
  const boxOf = (item: Item): Box => ({
    x: view.xOf(item.at),
    y: rowOf('key' in item ? item.key : 0) * rows.height,
    width: Math.max(3, lengthOf(item) * view.zoom.value),
    height: rows.height - 1,
  });

  const sheet: Sheet = {
    label: `Notes of ${clip.name || strip.node.label}`,
    view,
    grid,
    strips: [strip],
    height: rows.keys.length * rows.height,
    rowHeight: rows.height,
    rowBeside: (y, count) => y + count * rows.height,
    draws: timeline.drawsInRoll,
    get cursor() {
      return {
        strip,
        beat: beatInClip(open, transport.position.peek()) ?? clip.from,
        y: (rowOf(pen.peek().key) + 0.5) * rows.height,
      };
    },
    placeCursor(y, beat) {
      pen.value = { ...pen.peek(), key: keyIn(y / rows.height) };
      if (beat !== undefined) transport.seek(clip.at - clip.from + beat);
    },
    stripAt: () => strip,
    boxOf: (_, item) => boxOf(item),
    create(_, beat, y) {
      const [selected] = selectedOfKind(timeline, 'note');
      const { length, velocity } = selected?.chosen.at(-1) ?? pen.peek();
      pen.value = { ...pen.peek(), length, velocity };
      const step = Math.max(grid.stepAt(beat), 1 / 8);
      return {
        at: grid.floor(beat),
        length: (!strip.node.params.drums && length) || step,
        key: keyIn(y / rows.height),
        velocity,
      };
    },
    lift(parts, from, to) {
      const used = parts.flatMap(({ chosen }) => chosen.map((item) => boxOf(item).y / rows.height));
      const [highest, lowest] = [
        used.reduce((a, b) => Math.min(a, b)),
        used.reduce((a, b) => Math.max(a, b)),
      ];
      const shift = clamp(
        Math.floor(to / rows.height) - Math.floor(from / rows.height),
        -highest,
        rows.keys.length - 1 - lowest,
      );
      return mapped(parts, (item) =>
        'key' in item ? { ...item, key: keyIn(rowOf(item.key) + shift) } : item,
      );
    },
    activate: () => deleteSelected(timeline),
    touch(parts) {
      const notes = parts.flatMap(({ chosen }) => chosen.filter((item) => 'key' in item));
      const [first] = notes;
      if (!first) return;
      void timeline.audition(
        strip.node.id,
        notes.filter(({ at }) => at === first.at).slice(0, MOST_AUDITIONED),
      );
    },
    draw: (top, bottom) => (
      <RollNotes timeline={timeline} open={open} sheet={sheet} rows={rows} top={top} bottom={bottom} />
    ),
  };
  return sheet;
}
