import type { Signal } from '../../graph/node-spec.ts';
import type { Point } from '../../graph/svg/geometry.ts';

export type Curve = readonly [start: Point, leave: Point, arrive: Point, end: Point];

/** Leaves an output to the right and enters an input from the left. One that runs back swings wide. */
export function cableCurve(start: Point, end: Point): Curve {
  const [across, down] = [end.x - start.x, end.y - start.y];
  const reach =
    across >= 0 ? Math.max(across / 2, Math.min(Math.abs(down) / 2, 48)) : Math.min(90 - across / 4, 240);
  // Between ports at one height it would run back hidden behind both nodes.
  const sag = across < 0 && Math.abs(down) < 120 ? Math.min(120 - across / 5, 260) : 0;
  return [start, { x: start.x + reach, y: start.y + sag }, { x: end.x - reach, y: end.y + sag }, end];
}

const tenths = (value: number): number => Math.round(value * 10) / 10;

export function curvePath(curve: readonly Point[] | undefined): string {
  const [start, ...rest] = curve?.map(({ x, y }) => `${tenths(x)} ${tenths(y)}`) ?? [];
  return start ? `M${start}C${rest.join(' ')}` : '';
}

export function curvePoint([a, b, c, d]: Curve, t: number): Point {
  const u = 1 - t;
  const mix = (axis: 'x' | 'y'): number =>
    u * u * u * a[axis] + 3 * u * u * t * b[axis] + 3 * u * t * t * c[axis] + t * t * t * d[axis];
  return { x: mix('x'), y: mix('y') };
}

/** Points close enough together to stand for the curve in a hit test. */
export function curvePoints(curve: Curve, spacing: number): Point[] {
  const [a, b, c, d] = curve;
  const length =
    Math.hypot(b.x - a.x, b.y - a.y) + Math.hypot(c.x - b.x, c.y - b.y) + Math.hypot(d.x - c.x, d.y - c.y);
  const steps = Math.min(Math.ceil(length / spacing) + 1, 2000);
  return Array.from({ length: steps + 1 }, (_, step) => curvePoint(curve, step / steps));
}

export interface CableLook {
  readonly signal: Signal;
  readonly voices: number;
  readonly delay: 'sample' | 'quantum' | undefined;
  readonly faulty: boolean;
  /** The connector's own colour, in place of its signal's. */
  readonly stroke: string | undefined;
}

export function cableClass({ signal, voices, delay, faulty, stroke }: CableLook): string {
  const marks = ['cable', !stroke && signal, voices > 1 && 'poly', delay && 'delayed', faulty && 'faulty'];
  return marks.flatMap((mark) => (mark ? `ink-${mark}` : [])).join(' ');
}
