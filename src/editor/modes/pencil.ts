import { between, distance, minus, type Point, plus, round } from '../../../graph/svg/geometry.ts';
import { invert, transformPoint } from '../../../graph/svg/matrix.ts';
import { formatPath, type Segment } from '../../../graph/svg/shapes/path-data.ts';
import { formatPoints } from '../../../graph/svg/shapes/shape-box.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { containerMatrix } from '../artwork/geometry.ts';
import type { Editor } from '../editor.ts';
import type { Gesture } from '../extension.ts';
import { insertNew, newPaint } from './add.ts';

/** On the screen: a tremor up to this size is smoothed away, and a line that ends this near its start is closed. */
const [TREMOR_PIXELS, CLOSING_PIXELS] = [2.5, 12];
/** A sharper turn than this was meant as a corner. */
const CORNER_RADIANS = 1.3;

function distanceToLine(point: Point, from: Point, to: Point): number {
  const [along, offset] = [minus(to, from), minus(point, from)];
  const share = (offset.x * along.x + offset.y * along.y) / (along.x ** 2 + along.y ** 2) || 0;
  return distance(point, between(from, to, Math.min(1, Math.max(0, share))));
}

/** Keeps the points that the line needs to stay within `tolerance` (the Ramer–Douglas–Peucker algorithm). */
function simplified(points: readonly Point[], tolerance: number): Point[] {
  const [first, last] = [points[0] as Point, points.at(-1) as Point];
  const gaps = points.map((point) => distanceToLine(point, first, last));
  const widest = gaps.reduce((best, gap, at) => (gap > (gaps[best] ?? 0) ? at : best), 0);
  if ((gaps[widest] ?? 0) <= tolerance) return [first, last];
  return [
    ...simplified(points.slice(0, widest + 1), tolerance),
    ...simplified(points.slice(widest), tolerance).slice(1),
  ];
}

/** The control point by which a curve leaves `point` for `next`, parallel to its neighbours (as in a Catmull–Rom spline). */
function handle(previous: Point | undefined, point: Point, next: Point): Point {
  const straight = between(point, next, 1 / 3);
  if (!previous) return straight;
  const [into, onward] = [minus(point, previous), minus(next, point)];
  const turn = Math.atan2(into.x * onward.y - into.y * onward.x, into.x * onward.x + into.y * onward.y);
  if (Math.abs(turn) > CORNER_RADIANS) return straight;
  return between(
    point,
    plus(point, minus(next, previous)),
    distance(point, next) / distance(previous, next) / 3,
  );
}

function smoothPath(knots: readonly Point[], isClosed: boolean, decimals: number): string {
  const brief = ({ x, y }: Point): Point => ({ x: round(x, decimals), y: round(y, decimals) });
  const segments = knots.map((to, at): Segment => {
    const from = knots[at - 1];
    if (!from) return { command: 'M', relative: false, controls: [], to: brief(to) };
    const before = knots[at - 2] ?? (isClosed ? knots.at(-2) : undefined);
    const after = knots[at + 1] ?? (isClosed ? knots[1] : undefined);
    const controls = [handle(before, from, to), handle(after, to, from)].map(brief);
    return { command: 'C', relative: false, controls, to: brief(to) };
  });
  return formatPath(segments) + (isClosed ? ' Z' : '');
}

/** Follows the hand, and on release leaves a smooth path with few anchors. */
export function byHand(editor: Editor): Gesture {
  const points: Point[] = [];
  let draft: SvgElement | undefined;
  const add = (point: Point): number => points.push(transformPoint(invert(containerMatrix(editor)), point));
  const draw = (d: string): unknown => editor.edit((transaction) => draft && transaction.set(draft, { d }));

  return {
    hint: 'Drag to draw. End where you began to close the line.',
    pointerDown({ point }) {
      points.length = 0;
      add(point);
    },
    pointerMove({ point, dragged }) {
      if (points.length === 0) return;
      add(point);
      const ends = { 'stroke-linecap': 'round', 'stroke-linejoin': 'round' };
      if (dragged) draft ??= insertNew(editor, 'path', { d: '', ...newPaint(editor, false), ...ends });
      draw(`M${formatPoints(points)}`);
    },
    pointerUp({ point }) {
      const [first] = points;
      if (!draft || !first) return void points.splice(0);
      add(point);
      const { zoom } = editor.view.camera.peek();
      const isNear = (other: Point): boolean => distance(first, other) < CLOSING_PIXELS / zoom;
      const isClosed = isNear(points.at(-1) ?? first) && !points.every(isNear);
      const line = isClosed
        ? [...points.slice(0, points.findLastIndex((other) => !isNear(other)) + 1), first]
        : points;
      draw(
        smoothPath(
          simplified(line, TREMOR_PIXELS / zoom),
          isClosed,
          Math.max(0, Math.ceil(Math.log10(zoom)) + 1),
        ),
      );
      editor.select([draft]);
      editor.finish();
    },
  };
}
