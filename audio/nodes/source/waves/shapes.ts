import type { Operand, Value } from '../../../dsp/value.ts';

/** A point of the cycle at which a wave jumps by `step`, or its slope per cycle changes by `bend`. */
export interface WaveEdge {
  readonly at: Operand;
  readonly step: number;
  readonly bend: number;
}

export interface Wave {
  /** As drawn with a ruler, and so with aliases. */
  level(phase: Value): Value;
  /** Per cycle. */
  slope(phase: Value): Operand;
  readonly edges: readonly WaveEdge[];
  /** Of a wave with jumps, which is this plus a saw for each of them. */
  readonly mean?: Operand;
}

export const SINE: Wave = {
  level: (phase) => phase.sinCycles(),
  slope: (phase) =>
    phase
      .add(0.25)
      .sinCycles()
      .mul(2 * Math.PI),
  edges: [],
};

export const SAW: Wave = {
  level: (phase) => phase.mul(2).sub(1),
  slope: () => 2,
  edges: [{ at: 0, step: -2, bend: 0 }],
  mean: 0,
};

export const TRIANGLE: Wave = {
  level: (phase) => phase.add(0.25).fract().sub(0.5).abs().mul(4).oneMinus(),
  slope: (phase) => phase.sub(0.5).abs().lt(0.25).select(-4, 4),
  edges: [
    { at: 0.25, step: 0, bend: -8 },
    { at: 0.75, step: 0, bend: 8 },
  ],
};

export const pulse = (width: Value): Wave => ({
  level: (phase) => phase.lt(width).select(1, -1),
  slope: () => 0,
  edges: [
    { at: 0, step: 2, bend: 0 },
    { at: width, step: -2, bend: 0 },
  ],
  mean: width.mul(2).sub(1),
});
