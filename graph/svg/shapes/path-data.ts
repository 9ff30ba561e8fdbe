import { type SVGCommand, SVGPathData, SVGPathDataParser } from 'svg-pathdata';
import { type Box, between, minus, ORIGIN, type Point, plus, tidy } from '../geometry.ts';
import {
  degrees,
  isTranslation,
  type Matrix,
  multiply,
  rotation,
  scaling,
  transformPoint,
} from '../matrix.ts';

export interface Arc {
  readonly rx: number;
  readonly ry: number;
  /** In degrees. */
  readonly rotation: number;
  readonly large: boolean;
  readonly sweep: boolean;
}

/**
 * One command, with absolute points and with the control point that `S` and `T` imply spelled out.
 * `command` and `relative` say how to write it, where that form can still hold its points.
 */
export interface Segment {
  readonly command: 'M' | 'L' | 'H' | 'V' | 'C' | 'S' | 'Q' | 'T' | 'A' | 'Z';
  readonly relative: boolean;
  readonly controls: readonly Point[];
  readonly to: Point;
  readonly arc?: Arc;
}

const COMMANDS = new Map<number, Segment['command']>([
  [SVGPathData.MOVE_TO, 'M'],
  [SVGPathData.LINE_TO, 'L'],
  [SVGPathData.HORIZ_LINE_TO, 'H'],
  [SVGPathData.VERT_LINE_TO, 'V'],
  [SVGPathData.CURVE_TO, 'C'],
  [SVGPathData.SMOOTH_CURVE_TO, 'S'],
  [SVGPathData.QUAD_TO, 'Q'],
  [SVGPathData.SMOOTH_QUAD_TO, 'T'],
  [SVGPathData.ARC, 'A'],
]);

function readCommands(d: string): SVGCommand[] | undefined {
  try {
    const parser = new SVGPathDataParser();
    const commands = parser.finish(parser.parse(d));
    return commands.length === 0 || commands[0]?.type === SVGPathData.MOVE_TO ? commands : undefined;
  } catch {
    return undefined;
  }
}

/** The first control point of an `S` (which has two) or a `T` (which has one) that follows `previous`. */
function impliedControl(previous: Segment | undefined, count: number): Point {
  const last = previous?.controls.length === count ? previous.controls.at(-1) : undefined;
  const from = previous?.to ?? ORIGIN;
  return last ? between(last, from, 2) : from;
}

/** Undefined if the data has an error, since writing it back would lose all that follows the error. */
export function parsePath(d = ''): Segment[] | undefined {
  let previous: Segment | undefined;
  let start = ORIGIN;
  return readCommands(d)?.map((raw) => {
    const command = COMMANDS.get(raw.type) ?? 'Z';
    const from = previous?.to ?? ORIGIN;
    const relative = 'relative' in raw ? raw.relative : (previous?.relative ?? false);
    const at = (x: number, y: number): Point => plus(relative ? from : ORIGIN, { x, y });
    const end = { x: 'x' in raw ? at(raw.x, 0).x : from.x, y: 'y' in raw ? at(0, raw.y).y : from.y };
    if (command === 'M') start = end;

    const controls: Point[] = [];
    if (command === 'S' || command === 'T') controls.push(impliedControl(previous, command === 'S' ? 2 : 1));
    if ('x1' in raw) controls.push(at(raw.x1, raw.y1));
    if ('x2' in raw) controls.push(at(raw.x2, raw.y2));
    const arc =
      'rX' in raw
        ? { rx: raw.rX, ry: raw.rY, rotation: raw.xRot, large: !!raw.lArcFlag, sweep: !!raw.sweepFlag }
        : undefined;
    previous = { command, relative, controls, to: command === 'Z' ? start : end, arc };
    return previous;
  });
}

const sameNumber = (a: number, b: number): boolean => Math.abs(a - b) < 5e-7;

export const samePoint = (a: Point, b: Point): boolean => sameNumber(a.x, b.x) && sameNumber(a.y, b.y);

/** The segment's own command, or the longer one that it needs now that its points have moved. */
function fittingCommand(
  { command, controls, to }: Segment,
  previous: Segment | undefined,
): Segment['command'] {
  const from = previous?.to ?? ORIGIN;
  if (command === 'H') return sameNumber(from.y, to.y) ? 'H' : 'L';
  if (command === 'V') return sameNumber(from.x, to.x) ? 'V' : 'L';
  if (command !== 'S' && command !== 'T') return command;
  if (samePoint(controls[0] ?? from, impliedControl(previous, controls.length))) return command;
  return command === 'S' ? 'C' : 'Q';
}

/** A segment as the letter and the numbers that a file holds. */
export function spellSegment(segment: Segment, previous: Segment | undefined): [string, ...number[]] {
  const { relative, controls, to, arc } = segment;
  const command = fittingCommand(segment, previous);
  const origin = relative && previous ? previous.to : ORIGIN;
  const points = [...controls.slice(command === 'S' || command === 'T' ? 1 : 0), to];
  const values = points
    .map((point) => minus(point, origin))
    .flatMap(({ x, y }) => {
      if (command === 'Z') return [];
      return command === 'H' ? [x] : command === 'V' ? [y] : [x, y];
    });
  if (arc) values.unshift(arc.rx, arc.ry, arc.rotation, Number(arc.large), Number(arc.sweep));
  return [relative ? command.toLowerCase() : command, ...values.map(tidy)];
}

const LONG_FORMS: Partial<Record<Segment['command'], Segment['command']>> = {
  H: 'L',
  V: 'L',
  S: 'C',
  T: 'Q',
};

/** With no shorthand commands, so that moving a point never changes one. An animation needs that of its frames. */
export function withoutShorthands(d: string): string {
  const segments = parsePath(d)?.map((segment) => ({
    ...segment,
    command: LONG_FORMS[segment.command] ?? segment.command,
  }));
  return segments ? formatPath(segments) : d;
}

export const formatPath = (segments: readonly Segment[]): string =>
  segments.flatMap((segment, index) => spellSegment(segment, segments[index - 1])).join(' ');

/** A transformed ellipse is still an ellipse. Its radii are the singular values of the combined matrix. */
function transformArc(arc: Arc, matrix: Matrix): Arc {
  if (isTranslation(matrix)) return arc;
  const { a, b, c, d } = multiply(matrix, rotation(arc.rotation), scaling(arc.rx, arc.ry));
  const [xx, yy, xy] = [a * a + c * c, b * b + d * d, a * b + c * d];
  const spread = Math.hypot((xx - yy) / 2, xy);
  const mirrored = matrix.a * matrix.d < matrix.b * matrix.c;
  return {
    rx: Math.sqrt((xx + yy) / 2 + spread),
    ry: Math.sqrt(Math.max(0, (xx + yy) / 2 - spread)),
    rotation: degrees(Math.atan2(2 * xy, xx - yy)) / 2,
    large: arc.large,
    sweep: arc.sweep !== mirrored,
  };
}

export const transformPath = (segments: readonly Segment[], matrix: Matrix): Segment[] =>
  segments.map((segment) => ({
    ...segment,
    controls: segment.controls.map((point) => transformPoint(matrix, point)),
    to: transformPoint(matrix, segment.to),
    arc: segment.arc && transformArc(segment.arc, matrix),
  }));

export function pathBox(d = ''): Box | undefined {
  const commands = readCommands(d);
  if (!commands?.length) return undefined;
  const { minX, minY, maxX, maxY } = new SVGPathData(commands).getBounds();
  const box = { x: minX, y: minY, width: maxX - minX, height: maxY - minY };
  return Object.values(box).every(Number.isFinite) ? box : undefined;
}
