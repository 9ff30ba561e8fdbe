import { figure } from '../../../drawing/figure.ts';
import { flattenPath } from '../../../graph/artwork/flatten.ts';
import { shapePath } from '../../../graph/artwork/shape-path.ts';
import { boxAround, type Point } from '../../../graph/svg/geometry.ts';
import { clamp } from '../../../graph/values/taper.ts';
import { defineNode } from '../../define-node.ts';
import { filledCurve, well } from '../display/plot.ts';
import { reading, wholePanel } from '../parts/drawing.ts';
import { readSmoothly, stamped } from '../parts/drawn-table.ts';

/** The table has this many steps. An upright edge becomes a slope that is one step wide. */
const STEPS = 8000;
const DRAWN_STEPS = 96;
const MARGIN = 4;

/** A stroke's height at each column that it crosses. Where it crosses twice, `choose` picks one. */
function heightsOf(
  points: readonly Point[],
  steps: number,
  choose: (old: number, next: number) => number,
): Map<number, number> {
  const heights = new Map<number, number>();
  points.slice(1).forEach((to, index) => {
    const from = points[index] as Point;
    const first = Math.max(0, Math.ceil(Math.min(from.x, to.x) - 1e-6));
    const last = Math.min(steps, Math.floor(Math.max(from.x, to.x) + 1e-6));
    for (let column = first; column <= last; column++) {
      const share = from.x === to.x ? 1 : clamp((column - from.x) / (to.x - from.x), 0, 1);
      const height = from.y + (to.y - from.y) * share;
      heights.set(column, choose(heights.get(column) ?? height, height));
    }
  });
  return heights;
}

/** Heights from 0 to 1, from the left edge to the right. Where nothing is drawn, the last height holds. */
function sampleCurve(path: string, framePath: string, steps: number): number[] {
  const strokes = flattenPath(path);
  const frame = boxAround((framePath ? flattenPath(framePath) : strokes).flatMap(({ points }) => points));
  const heights = new Array<number | undefined>(steps + 1).fill(undefined);
  for (const { points, isClosed } of strokes) {
    const placed = points.map(({ x, y }) => ({
      x: frame?.width ? ((x - frame.x) / frame.width) * steps : 0,
      y: frame?.height ? 1 - (y - frame.y) / frame.height : 0.5,
    }));
    // A closed shape gives its top edge, and a line that doubles back gives what was drawn last.
    for (const [column, height] of heightsOf(placed, steps, isClosed ? Math.max : (_, next) => next))
      heights[column] = Math.max(heights[column] ?? 0, Math.min(1, height));
  }
  let held = heights.find((height) => height !== undefined) ?? 0;
  return heights.map((height) => {
    held = height ?? held;
    return held;
  });
}

export const curve = defineNode({
  type: 'curve',
  family: 'modulation',
  help: 'Reads a line that you draw as a function: an envelope, an LFO, a waveshaper or a melody. The input is 0 at its left and 1 at its right, and the output is 0 at its bottom and 1 at its top.',
  keywords: ['draw', 'function', 'transfer', 'lookup', 'breakpoint'],
  inputs: { in: 'control' },
  outputs: { out: 'control' },
  params: {
    shape: {
      default: '',
      outlineOf: shapePath,
      outlineIn: 'path',
      offeredAs: 'Use as a curve',
      help: "The id of the line. Choose Use as a curve on a shape's menu.",
    },
    frame: {
      default: '',
      outlineOf: shapePath,
      outlineIn: 'frame-path',
      hidden: true,
      help: "The id of a shape whose box sets the edges, in place of the line's own.",
    },
    path: { default: 'M0 1L1 0', hidden: true, help: 'The line as path data, for when no shape is named.' },
    'frame-path': { default: '', hidden: true, help: 'The same for the frame.' },
  },
  panel: {
    height: 56,
    draw(view) {
      const heights = sampleCurve(view.params.path, view.params['frame-path'], DRAWN_STEPS);
      const plot = { x: 0, y: MARGIN, width: view.width, height: view.height - 2 * MARGIN };
      return [well(wholePanel(view)), ...filledCurve(plot, heights)];
    },
    animate: ({ display, width, height }) => [
      figure('rect', { class: 'ink-mark', x: reading(display, 'place') * (width - 2), width: 2, height }),
    ],
  },
  modular({ in: input }, dsp) {
    const table = dsp.table((params) =>
      stamped(Float32Array.from([0, ...sampleCurve(params.path, params['frame-path'], STEPS)])),
    );
    const place = input.clamp(0, 1);
    dsp.show('place', place);
    return { out: readSmoothly(dsp, table, place.mul(STEPS).add(1), 'linear') };
  },
});
