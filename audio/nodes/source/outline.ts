import { flattenPath } from '../../../graph/artwork/flatten.ts';
import { shapePath } from '../../../graph/artwork/shape-path.ts';
import { between, boxAround, centerOf, distance, ORIGIN, type Point } from '../../../graph/svg/geometry.ts';
import { defineNode } from '../../define-node.ts';
import { hertz } from '../common-params.ts';
import { traceThrough, well } from '../display/plot.ts';
import { wholePanel } from '../parts/drawing.ts';
import { readSmoothly, stamped } from '../parts/drawn-table.ts';
import { fourier, zeros } from '../parts/fourier.ts';
import { transposed } from '../parts/notes.ts';

const CYCLE = 2048;
const MAX_HARMONICS = 512;
/** The trip is kept with all its harmonics, with half of them, and so on down to none (a mipmap). */
const OCTAVES = Math.log2(MAX_HARMONICS) + 2;
/** A cycle with one sample before it and two after, for interpolation. */
const STRIDE = CYCLE + 3;
const DRAWN_POINTS = 160;

/** Points at even distances round a path, within ±1 and with y upwards. An open line is gone along and back. */
function tripRound(path: string, count: number): Point[] {
  const routes = flattenPath(path).map(({ points, isClosed }) =>
    isClosed ? points : [...points, ...points.toReversed()],
  );
  const box = boxAround(routes.flat());
  const legs = routes.flatMap((route) =>
    route
      .slice(1)
      .map((to, at) => ({ from: route[at] as Point, to, length: distance(route[at] as Point, to) })),
  );
  const whole = legs.reduce((sum, { length }) => sum + length, 0);
  if (!box || !(whole > 0 && Number.isFinite(whole))) return Array.from({ length: count }, () => ORIGIN);

  const [centre, radius] = [centerOf(box), Math.max(box.width, box.height) / 2];
  const points: Point[] = [];
  let passed = 0;
  for (const { from, to, length } of legs) {
    for (
      let at = (points.length * whole) / count;
      points.length < count && at < passed + length;
      at += whole / count
    ) {
      const { x, y } = between(from, to, (at - passed) / length);
      points.push({ x: (x - centre.x) / radius, y: (centre.y - y) / radius });
    }
    passed += length;
  }
  return points;
}

/** After its stamp, each octave's x and then its y. As the complex number x + iy, one transform does for both. */
function tableOf(path: string): Float32Array {
  const trip = zeros(CYCLE);
  tripRound(path, CYCLE).forEach(({ x, y }, at) => {
    trip.real[at] = x / CYCLE;
    trip.imaginary[at] = y / CYCLE;
  });
  const spectrum = fourier(trip, -1);
  const table = new Float32Array(1 + 2 * OCTAVES * STRIDE);
  for (let octave = 0; octave < OCTAVES; octave++) {
    const harmonics = MAX_HARMONICS >> octave;
    for (const part of [spectrum.real, spectrum.imaginary]) part.fill(0, harmonics + 1, CYCLE - harmonics);
    const { real, imaginary } = fourier(spectrum, 1);
    [real, imaginary].forEach((wave, axis) => {
      const start = 1 + (2 * octave + axis) * STRIDE;
      for (let at = 0; at < STRIDE; at++) table[start + at] = wave[(at + CYCLE - 1) % CYCLE] ?? 0;
    });
  }
  return stamped(table);
}

export const outline = defineNode({
  type: 'outline',
  family: 'source',
  help: 'An oscillator that travels round a shape that you draw: a circle is a sine, and a star is something new. A scope in its XY mode draws the shape back.',
  keywords: ['draw', 'shape', 'oscilloscope', 'vector', 'xy'],
  inputs: { pitch: 'pitch' },
  outputs: { x: 'audio', y: 'audio' },
  params: {
    shape: {
      default: '',
      outlineOf: shapePath,
      outlineIn: 'path',
      offeredAs: 'Play this shape',
      help: "The id of the shape. Choose Play this shape on a shape's menu.",
    },
    frequency: { ...hertz(110, 1, 20_000), help: 'Trips round the shape each second, at a pitch of 0.' },
    path: {
      default: 'M1 0A1 1 0 0 1-1 0A1 1 0 0 1 1 0',
      hidden: true,
      help: 'The shape as path data, for when none is named.',
    },
  },
  panel: {
    height: 72,
    draw(view) {
      const [centre, radius] = [centerOf(wholePanel(view)), view.height / 2 - 6];
      const trip = tripRound(view.params.path, DRAWN_POINTS);
      const points = [...trip, ...trip.slice(0, 1)].map(({ x, y }) => ({
        x: centre.x + x * radius,
        y: centre.y - y * radius,
      }));
      return [well(wholePanel(view)), traceThrough(points)];
    },
  },
  modular({ pitch, frequency }, dsp) {
    const table = dsp.table(({ path }) => tableOf(path));
    const speed = transposed(frequency, pitch);
    // The first octave whose highest harmonic is under half the sample rate.
    const octave = speed
      .abs()
      .mul((2 * MAX_HARMONICS) / dsp.sampleRate)
      .log2()
      .ceil()
      .clamp(0, OCTAVES - 1);
    const position = dsp
      .phasor(speed)
      .precisePhase.mul(CYCLE)
      .add(octave.mul(2 * STRIDE).add(2));
    return {
      x: readSmoothly(dsp, table, position, 'cubic'),
      y: readSmoothly(dsp, table, position.add(STRIDE), 'cubic'),
    };
  },
});
