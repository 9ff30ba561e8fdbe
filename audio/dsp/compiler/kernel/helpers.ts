// The runner's own kernels. Each works on one buffer, whose address is in the job's only slot.
import * as ir from '../../ir.ts';
import {
  CHANGED,
  FIRST_FRAME,
  FIRST_KNOT,
  frameBytes,
  KNOT_SPACING,
  LANES,
  signalBytes,
  VECTOR_BYTES,
} from '../../memory-map.ts';
import type { Kernel } from './kernel.ts';
import { schedule, type Work } from './schedule.ts';

const { add, sub, mul, op } = ir;

/**
 * Of a signal's size. A parabola through three knots misses by about a sixteenth of their third
 * difference, and a corner between two knots by no more than it, so the error stays below -80 dB.
 */
const TOLERANCE = 5e-5;
const SEGMENTS = 3;
/** The registers that a scan looks at in one turn, so that it does not wait for each in turn. */
const SCANNED = 4;

const bufferFor = (voices: number): ir.Region => ({
  key: '',
  kind: 'signal',
  voices,
  bytes: signalBytes(voices),
});
const frameAt = (region: ir.Region, frame: number): Pick<ir.Op, 'region' | 'value'> => ({
  region,
  value: FIRST_FRAME + frame * frameBytes(region.voices),
});

/** A turn of its loop takes so many `registers` of frames. */
function helper(voices: number, work: (buffer: ir.Region) => Work, registers = 1): Kernel {
  const [lanes, frames] = voices === 1 ? (['frames', LANES] as const) : (['voices', 1] as const);
  const shape = { lanes, stride: frames * registers, abreast: 1 };
  return schedule(work(bufferFor(voices)), shape, () => ({ slot: 0, offset: 0 }));
}

/** Reports whether any frame differs from the last of the quantum before. */
function scan(buffer: ir.Region): Work {
  const variable = op('variable', [ir.integer(0)]);
  const before = op('load', [], frameAt(buffer, -1));
  const differs = Array.from({ length: SCANNED }, (_, index) =>
    ir.bitwise('xor', op('read', [], { region: buffer, value: FIRST_FRAME + index * VECTOR_BYTES }), before),
  ).reduce((some, more) => ir.bitwise('or', some, more));
  return {
    effects: [],
    carries: [{ variable, next: ir.bitwise('or', variable, differs) }],
    finish: [op('report', [variable], { value: CHANGED })],
  };
}

/**
 * Fills in the frames between the knots with three parabolas, by forward differences. It reports if the
 * signal is too fast for that. The loop runs for the length of one parabola.
 */
function interpolate(buffer: ir.Region): Work {
  const knotAt = (index: number): number => FIRST_KNOT + index * KNOT_SPACING;
  const knots = Array.from({ length: 2 * SEGMENTS + 1 }, (_, index) =>
    op('load', [], frameAt(buffer, knotAt(index))),
  );
  const differencesOf = (values: readonly ir.Op[]): ir.Op[] =>
    values.slice(1).map((value, index) => sub(value, values[index] as ir.Op));
  const [rises, isMono] = [differencesOf(knots), buffer.voices === 1];
  const bends = differencesOf(rises);
  const stride = isMono ? LANES : 1;
  const lane = isMono ? op('fromInt', [op('voice', [])]) : ir.constant(0);

  const parabolas = Array.from({ length: SEGMENTS }, (_, segment) => {
    const [start, rise, bend] = [knots, rises, bends].map((list) => list[2 * segment]) as [
      ir.Op,
      ir.Op,
      ir.Op,
    ];
    const square = mul(bend, 0.5 / KNOT_SPACING ** 2);
    const linear = mul(sub(rise, mul(bend, 0.5)), 1 / KNOT_SPACING);
    const at = (frame: ir.OpOrNumber): ir.Op => add(start, mul(frame, add(linear, mul(square, frame))));
    const value = op('variable', [at(lane)]);
    const slope = op('variable', [mul(add(linear, mul(square, add(mul(lane, 2), stride))), stride)]);
    return {
      at,
      write: op('write', [value], frameAt(buffer, knotAt(2 * segment))),
      carries: [
        { variable: value, next: add(value, slope) },
        { variable: slope, next: add(slope, mul(square, 2 * stride ** 2)) },
      ],
    };
  });

  // A fast wave can look slow at evenly spaced knots, but would not then meet the quantum before.
  const first = parabolas[0] as (typeof parabolas)[number];
  const gap = sub(first.at(-1 - FIRST_KNOT), op('load', [], frameAt(buffer, -1)));
  const size = (values: readonly ir.Op[]): ir.Op =>
    values.map((value) => ir.unary('abs', value)).reduce(ir.max);
  const error = ir.sum([gap, ...differencesOf(bends)].map((value) => ir.unary('abs', value)));
  const isClose = ir.maskOf(ir.compare('le', error, mul(size(knots), 2 * TOLERANCE)));
  // Both read the knots, and so are worked out before the loop writes over them.
  const [tooFast, frameZero] = [ir.bitwise('xor', isClose, ir.integer(-1)), first.at(-FIRST_KNOT)];
  return {
    effects: [tooFast, frameZero, ...parabolas.map(({ write }) => write)],
    carries: parabolas.flatMap(({ carries }) => carries),
    finish: [op('save', [frameZero], frameAt(buffer, 0)), op('report', [tooFast], { value: CHANGED })],
  };
}

/** For mono buffers, and for one group of a polyphonic one. */
export interface Helpers<K> {
  readonly scan: readonly [mono: K, poly: K];
  readonly interpolate: readonly [mono: K, poly: K];
}

let helpers: Helpers<Kernel> | undefined;

export function helperKernels(): Helpers<Kernel> {
  helpers ??= {
    scan: [helper(1, scan, SCANNED), helper(LANES, scan, SCANNED)],
    interpolate: [helper(1, interpolate), helper(LANES, interpolate)],
  };
  return helpers;
}
