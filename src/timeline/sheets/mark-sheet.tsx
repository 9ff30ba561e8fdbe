import { textWidth } from '../../../drawing/text-width.ts';
import type { Box } from '../../../graph/svg/geometry.ts';
import { Grid } from '../grid.ts';
import type { Item, Strip } from '../strips.ts';
import type { Timeline } from '../timeline.ts';
import type { Sheet } from './sheet.ts';

const ROW = 20;

export function markText(item: Item): string {
  if ('tempo' in item) return `${Number(item.tempo.toFixed(2))} bpm`;
  if ('unit' in item) return `${item.count}/${item.unit}`;
  return 'name' in item ? item.name.slice(0, 60) : '';
}

const widthOf = (item: Item): number => textWidth(markText(item), 11) + 12;

/** Markers as flags in one row, and under them the changes of tempo and metre, if there are any. */
export function markSheet(timeline: Timeline): Sheet {
  const { laneView: view, transport } = timeline;
  const strips = timeline.marks.value;
  const rowOf = ({ kind }: Strip): number => (kind === 'marker' ? 0 : 1);
  const rows = strips.some((strip) => rowOf(strip) > 0 && strip.items.length > 0) ? 2 : 1;

  /** Flags on one beat stand side by side. */
  function boxOf(strip: Strip, item: Item): Box {
    const earlier = strips.slice(
      0,
      strips.findIndex(({ id }) => id === strip.id),
    );
    const offset = earlier.reduce((sum, other) => {
      const neighbour = rowOf(other) === rowOf(strip) && other.items.find(({ at }) => at === item.at);
      return sum + (neighbour ? widthOf(neighbour) + 2 : 0);
    }, 0);
    return {
      x: view.xOf(item.at) + offset,
      y: 2 + rowOf(strip) * ROW,
      width: widthOf(item),
      height: ROW - 3,
    };
  }

  function drawStrip(strip: Strip) {
    const selected = timeline.selection.value.get(strip.id);
    let free = Number.NEGATIVE_INFINITY;
    return strip.items.map((item, index) => {
      const left = view.xOf(item.at);
      // Where flags crowd, as in a gradual change of tempo, only those that have room are drawn.
      if (left < -200 || left > view.width.value || (left < free && !selected?.has(index))) return null;
      const { x, y, width, height } = boxOf(strip, item);
      free = x + width;
      return (
        <g
          key={`${strip.id} ${index}`}
          class={`ink-flag ink-flag-${strip.kind}`}
          data-selected={selected?.has(index)}
        >
          <rect x={x} y={y} width={width} height={height} rx={3} />
          <text x={x + 6} y={y + 12.5}>
            {markText(item)}
          </text>
        </g>
      );
    });
  }

  const grid = new Grid(timeline.arrangement.value.metres, timeline.snap.value, view.zoom.value);
  return {
    label: 'Markers, tempo and metre',
    view,
    grid,
    strips,
    height: rows * ROW,
    rowHeight: 0,
    rowBeside: (y) => y,
    get cursor() {
      return { strip: strips[0], beat: transport.position.peek(), y: 0 };
    },
    placeCursor(_, beat) {
      if (beat !== undefined) transport.seek(beat);
    },
    stripAt: () => strips[0],
    boxOf,
    create: (strip, beat) => ({ at: grid.nearest(beat), name: `Marker ${strip.items.length + 1}` }),
    lift: (parts) => [...parts],
    activate: (strip, index) => transport.seek(strip.items[index]?.at ?? 0),
    draw: () => <>{strips.toReversed().map(drawStrip)}</>,
  };
}
