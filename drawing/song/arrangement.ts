import type { PatchNode } from '../../graph/node.ts';
import type { Patch } from '../../graph/patch.ts';
import { arrangementOf, endOfLane, spansOf } from '../../graph/song/arrangement.ts';
import type { Clip } from '../../graph/song/clips.ts';
import { curveNotation } from '../../graph/song/curve.ts';
import { markerNotation } from '../../graph/song/marks.ts';
import type { Span } from '../../graph/song/span.ts';
import { type Box, round } from '../../graph/svg/geometry.ts';
import { type Figure, figure } from '../figure.ts';
import { textWidth } from '../text-width.ts';
import { barsBetween, curvePath, laneColors, rangeOf, thumbnailOf } from './lanes.ts';

const [NAMES, RULER, LANE, PADDING] = [150, 40, 40, 12];
/** These keep the picture of a large song small beside its notes. */
const [MOST_CLIPS, MOST_NOTES] = [200, 1000];

function text(look: string, x: number, y: number, words: string, room = Number.POSITIVE_INFINITY): Figure {
  const letters = [...words.slice(0, 60)];
  while (letters.length > 0 && textWidth(letters.join(''), 12) > room) letters.pop();
  return figure('text', { class: look, x: round(x, 1), y }, letters.join(''));
}

const hasNotes = (span: Span): span is Clip => 'notes' in span;

function drawLane(lane: PatchNode, box: Box, end: number): Figure[] {
  if (lane.spec.songRole === 'curve') {
    const points = curveNotation.itemsOf(String(lane.params.points));
    return points.length > 0
      ? [figure('path', { class: 'ink-trace', d: curvePath(points, rangeOf(lane), [0, end], box) })]
      : [];
  }
  const scale = box.width / end;
  const all = spansOf(lane);
  const spans = all.filter((_, index) => index % Math.ceil(all.length / MOST_CLIPS) === 0);
  return spans.flatMap((span) => {
    const [x, width] = [round(box.x + span.at * scale, 1), round(Math.max(1, span.length * scale - 1), 1)];
    const look = span.muted || lane.params.mute ? 'ink-cell' : 'ink-area';
    const body = figure('rect', { class: look, x, y: box.y, width, height: box.height, rx: 3 });
    if (!hasNotes(span)) return [body, text('ink-small', x + 5, box.y + 20, span.name, width - 8)];
    const { d, rows } = thumbnailOf(span, Math.ceil((MOST_NOTES * span.length) / end));
    const transform = `matrix(${Number(scale.toPrecision(5))} 0 0 ${round((box.height - 6) / rows)} ${x} ${box.y + 3})`;
    return d ? [body, figure('path', { class: 'ink-on', d, transform })] : [body];
  });
}

/** The song's bars, markers and lanes, for the saved file. */
export function drawArrangement(patch: Patch, width: number): { figure: Figure; height: number } | undefined {
  const { song, lanes, metres, end: length } = arrangementOf(patch);
  const end = lanes.reduce((last, lane) => Math.max(last, endOfLane(lane)), length);
  if (end === 0 || lanes.length === 0) return undefined;
  const height = RULER + lanes.length * LANE + PADDING;
  const scale = (width - NAMES - PADDING) / end;
  const xOf = (beat: number): number => round(NAMES + beat * scale, 1);
  const bars = barsBetween(metres, 0, end, 40 / scale).filter(({ at }) => at < end);
  const markers = markerNotation
    .itemsOf(String(song?.params.markers ?? ''))
    .filter(({ at }) => at < end)
    .slice(0, MOST_CLIPS);
  const colors = laneColors(lanes);
  return {
    height,
    figure: figure(
      'g',
      { color: '#9b6be8' },
      figure('rect', { class: 'ink-body', width, height, rx: 8 }),
      figure('path', {
        class: 'ink-rule',
        d: bars.map(({ at }) => `M${xOf(at)} 24V${height - PADDING}`).join(''),
      }),
      ...bars.map(({ bar, at }) => text('ink-small', xOf(at) + 3, 34, String(bar + 1))),
      ...markers.map(({ at, name }, index) =>
        text('ink-text', xOf(at), 18, name, ((markers[index + 1]?.at ?? end) - at) * scale - 4),
      ),
      ...lanes.map((lane, index) => {
        const box = { x: NAMES, y: RULER + index * LANE + 3, width: end * scale, height: LANE - 6 };
        const name = text('ink-text', PADDING, box.y + 21, lane.label, NAMES - 2 * PADDING);
        return figure('g', { color: colors[index] }, name, ...drawLane(lane, box, end));
      }),
    ),
  };
}
