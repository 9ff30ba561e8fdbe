// Path data as straight pieces, so short that the corners between them are below hearing.
import { between, minus, type Point } from '../svg/geometry.ts';
import { multiply, rotation, scaling, transformPoint, translation } from '../svg/matrix.ts';
import { type Arc, parsePath, type Segment, samePoint } from '../svg/shapes/path-data.ts';

/** One subpath. A closed one ends with its first point again. */
export interface Stroke {
  readonly points: readonly Point[];
  readonly isClosed: boolean;
}

const PIECES_PER_CURVE = 256;
/** A path of very many curves has small ones, and they share about this many pieces. */
const PIECES_IN_ALL = 16_384;

/** By de Casteljau's algorithm. */
function bezierAt(points: readonly Point[], share: number): Point {
  const fewer = points.slice(1).map((point, at) => between(points[at] as Point, point, share));
  return fewer.length > 1 ? bezierAt(fewer, share) : (fewer[0] as Point);
}

/** Finds the centre where the ellipse is a unit circle. Radii that are too small grow, as SVG asks. */
function arcBetween(from: Point, to: Point, arc: Arc): (share: number) => Point {
  const [rx, ry] = [Math.abs(arc.rx), Math.abs(arc.ry)];
  const middle = between(from, to);
  const end = transformPoint(multiply(scaling(1 / rx, 1 / ry), rotation(-arc.rotation)), minus(to, middle));
  const halfChord = Math.hypot(end.x, end.y);
  const radius = Math.max(1, halfChord);
  const aside = ((arc.large === arc.sweep ? -1 : 1) * Math.sqrt(radius ** 2 - halfChord ** 2)) / halfChord;
  const centre = { x: -end.y * aside, y: end.x * aside };
  const start = Math.atan2(-end.y - centre.y, -end.x - centre.x);
  const shortWay = 2 * Math.asin(halfChord / radius);
  const turn = (arc.sweep ? 1 : -1) * (arc.large ? 2 * Math.PI - shortWay : shortWay);
  const back = multiply(translation(middle.x, middle.y), rotation(arc.rotation), scaling(rx, ry));
  return (share) => {
    const angle = start + turn * share;
    return transformPoint(back, {
      x: centre.x + radius * Math.cos(angle),
      y: centre.y + radius * Math.sin(angle),
    });
  };
}

function curveOf(from: Point, { controls, arc, to }: Segment): ((share: number) => Point) | undefined {
  if (arc) return arc.rx && arc.ry && !samePoint(from, to) ? arcBetween(from, to, arc) : undefined;
  return controls.length > 0 ? (share) => bezierAt([from, ...controls, to], share) : undefined;
}

/** Data with an error gives no strokes. */
export function flattenPath(d: string): Stroke[] {
  const segments = parsePath(d) ?? [];
  const pieces = Math.min(PIECES_PER_CURVE, Math.ceil(PIECES_IN_ALL / segments.length));
  const strokes: Point[][] = [];
  for (const [index, segment] of segments.entries()) {
    const previous = segments[index - 1];
    if (!previous || segment.command === 'M') {
      strokes.push([segment.to]);
      continue;
    }
    if (previous.command === 'Z') strokes.push([previous.to]);
    const [points, curve] = [strokes.at(-1), curveOf(previous.to, segment)];
    for (let piece = 1; curve && piece < pieces; piece++) points?.push(curve(piece / pieces));
    points?.push(segment.to);
  }
  return strokes
    .filter((points) => points.length > 1 && points.every(({ x, y }) => Number.isFinite(x + y)))
    .map((points) => ({ points, isClosed: samePoint(points[0] as Point, points.at(-1) as Point) }));
}
