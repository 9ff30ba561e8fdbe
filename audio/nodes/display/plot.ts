import { type Figure, figure } from '../../../drawing/figure.ts';
import type { Box, Point } from '../../../graph/svg/geometry.ts';

/** Heights from 0 to 1, spread across a box, as the points of a polyline. */
function pointsOf({ x, y, width, height }: Box, heights: readonly number[]): string {
  const step = width / Math.max(1, heights.length - 1);
  const points = heights.map((share, index) => {
    const top = y + height * (1 - Math.min(1, Math.max(0, share || 0)));
    return `${(x + index * step).toFixed(1)},${top.toFixed(1)}`;
  });
  return points.join(' ');
}

export const well = (box: Box): Figure => figure('rect', { class: 'ink-well', ...box, rx: 3 });

/** A line through values from -1 to 1. */
export function waveLine(box: Box, samples: ArrayLike<number>): Figure {
  const heights = Array.from(samples, (sample) => (sample + 1) / 2);
  return figure('polyline', { class: 'ink-trace', points: pointsOf(box, heights) });
}

/** The area under heights from 0 to 1. */
export function filledCurve(box: Box, heights: readonly number[]): Figure[] {
  const points = pointsOf(box, heights);
  const floor = box.y + box.height;
  return [
    figure('polygon', {
      class: 'ink-area',
      points: `${box.x},${floor} ${points} ${box.x + box.width},${floor}`,
    }),
    figure('polyline', { class: 'ink-trace', points }),
  ];
}

/** `length` samples from a rising zero crossing, so that a steady tone stands still. */
export function fromRisingEdge(samples: Float32Array, length: number): Float32Array {
  let start = samples.length - length;
  while (start > 0 && !((samples[start - 1] ?? 0) < 0 && (samples[start] ?? 0) >= 0)) start--;
  if (start <= 0) return samples.subarray(-length);
  return samples.subarray(start, start + length);
}

export const LOWEST_HZ = 20;
export const HIGHEST_HZ = 20_000;
const FLOOR_DB = -100;

/** A spectrum in decibels as heights from 0 to 1, with the same width for each octave. */
export function byOctave(decibels: Float32Array, sampleRate: number, columns: number): number[] {
  const nyquist = sampleRate / 2;
  const binAt = (column: number): number =>
    Math.round((decibels.length * LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ) ** (column / columns)) / nyquist);
  return Array.from({ length: columns }, (_, column) => {
    const bins = decibels.subarray(binAt(column), Math.max(binAt(column) + 1, binAt(column + 1)));
    return 1 - Math.max(FLOOR_DB, ...bins) / FLOOR_DB;
  });
}

export const traceThrough = (points: readonly Point[]): Figure =>
  figure('polyline', {
    class: 'ink-trace',
    points: points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' '),
  });
