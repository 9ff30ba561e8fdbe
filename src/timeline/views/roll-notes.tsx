import type { JSX } from 'preact';
import { notesOf } from '../../../audio/nodes/sequence/scales.ts';
import type { Rows } from '../sheets/roll-sheet.tsx';
import type { Sheet } from '../sheets/sheet.ts';
import type { OpenClip, Timeline } from '../timeline.ts';
import { GridLines } from './grid-lines.tsx';

export const isBlackKey = (key: number): boolean => [1, 3, 6, 8, 10].includes(key % 12);

/** Notes are drawn as one path for each of so many shades of velocity. */
const SHADES = 5;

interface Props {
  readonly timeline: Timeline;
  readonly open: OpenClip;
  readonly sheet: Sheet;
  readonly rows: Rows;
  readonly top: number;
  readonly bottom: number;
}

export function RollNotes({
  timeline,
  open: { clip, notes: strip },
  sheet,
  rows,
  top,
  bottom,
}: Props): JSX.Element {
  const { view, grid } = sheet;
  const [[from, to], selected, guide] = [
    view.range,
    timeline.selection.value.get(strip.id),
    timeline.guide.value,
  ];
  const { drums } = strip.node.params;
  const scale = drums || guide.scale === 'chromatic' ? undefined : notesOf({ ...guide, custom: '' });
  const bands = (holds: (key: number, row: number) => boolean, offset = 0, height = rows.height): string =>
    rows.keys
      .map((key, row) =>
        holds(key, row) ? `M0 ${row * rows.height + offset}H${view.width.value}v${height}H0z` : '',
      )
      .join('');

  const shades = Array<string>(SHADES).fill('');
  let chosen = '';
  const drawnTo = new Map<number, number>();
  for (const [index, note] of strip.items.entries()) {
    if (note.at > to) break;
    if (note.at + note.length < from - 1) continue;
    const { x, y, width, height } = sheet.boxOf(strip, note);
    const [left, right] = [
      Math.round(Math.max(x, -2)),
      Math.round(Math.min(x + width, view.width.value + 2)),
    ];
    // From far away many notes fall on the same pixels, and one will do for them.
    if (y + height < top || y > bottom || right < 0 || (drawnTo.get(y) === right && !selected?.has(index)))
      continue;
    drawnTo.set(y, right);
    const box = `M${left + 0.5} ${y + 0.5}H${right - 0.5}v${height - 1}H${left + 0.5}z`;
    shades[Math.floor((note.velocity / 128) * SHADES)] += box;
    if (selected?.has(index)) chosen += box;
  }

  const [start, end] = clip.loop ? [0, clip.loop] : [clip.from, clip.from + clip.length];
  const within = (beat: number): number => Math.min(Math.max(0, view.xOf(beat)), view.width.value);
  return (
    <>
      <path
        class="ink-dark-rows"
        d={bands((key, row) => (drums ? row % 2 === 0 : scale ? !scale.includes(key % 12) : isBlackKey(key)))}
      />
      {scale && <path class="ink-root-rows" d={bands((key) => key % 12 === scale[0])} />}
      {!drums && <path class="ink-octave-lines" d={bands((key) => key % 12 === 0, rows.height - 1, 1)} />}
      <GridLines view={view} grid={grid} top={top} bottom={bottom} />
      <path
        class="ink-beyond"
        d={`M0 ${top}H${within(start)}V${bottom}H0zM${within(end)} ${top}H${view.width.value}V${bottom}H${within(end)}z`}
      />
      {shades.map((d, shade) => (
        <path key={shade} class="ink-notes" d={d} fill-opacity={0.25 + (0.75 * shade) / (SHADES - 1)} />
      ))}
      <path class="ink-notes ink-chosen" d={chosen} />
    </>
  );
}
