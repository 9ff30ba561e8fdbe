import type { NumberParam } from '../../graph/node-spec.ts';
import { type Box, type Point, round } from '../../graph/svg/geometry.ts';
import { travelOf } from '../../graph/values/taper.ts';

const RADIUS = 7.5;
const SWEEP = 1.5 * Math.PI;

export const knobCenter = (row: Box): Point => ({ x: 21, y: row.y + row.height / 2 + 0.5 });

export function knobPoint({ x, y }: Point, travel: number, radius = RADIUS): Point {
  const angle = (travel - 0.5) * SWEEP;
  return { x: round(x + radius * Math.sin(angle), 2), y: round(y - radius * Math.cos(angle), 2) };
}

export function knobArc(center: Point, from: number, to: number, radius = RADIUS): string {
  const [start, end] = [
    knobPoint(center, Math.min(from, to), radius),
    knobPoint(center, Math.max(from, to), radius),
  ];
  const large = Math.abs(to - from) * SWEEP > Math.PI ? 1 : 0;
  return `M${start.x} ${start.y}A${radius} ${radius} 0 ${large} 1 ${end.x} ${end.y}`;
}

/** The path data of a knob's three parts. A knob that passes through zero fills from there. */
export function knobPaths(
  row: Box,
  param: NumberParam,
  value: number,
): { track: string; turn: string; hand: string } {
  const center = knobCenter(row);
  const travel = travelOf(param, value);
  const [hub, tip] = [knobPoint(center, travel, 0.5), knobPoint(center, travel, 4.5)];
  return {
    track: knobArc(center, 0, 1),
    turn: knobArc(center, param.max > 0 ? travelOf(param, 0) : 0, travel),
    hand: `M${hub.x} ${hub.y}L${tip.x} ${tip.y}`,
  };
}
