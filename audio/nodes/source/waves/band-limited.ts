// A jump or a corner in a wave has harmonics with no end, and those above half the sample rate fold
// back as aliases. These round each one off over four samples (polyBLEP and polyBLAMP).
import type { Dsp } from '../../../dsp/dsp.ts';
import type { Operand, Value } from '../../../dsp/value.ts';

/** A point of the cycle at which a wave jumps by `step`, or its slope per cycle changes by `bend`. */
interface Edge {
  readonly at: Operand;
  readonly step: number;
  readonly bend: number;
}

export interface Wave {
  level(phase: Value): Value;
  /** Per cycle. */
  slope(phase: Value): Operand;
  readonly edges: readonly Edge[];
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
};

export const TRIANGLE: Wave = {
  level: (phase) => phase.add(0.25).fract().sub(0.5).abs().mul(4).oneMinus(),
  slope: (phase) => phase.sub(0.5).abs().lt(0.25).select(-4, 4),
  edges: [
    { at: 0.25, step: 0, bend: -8 },
    { at: 0.75, step: 0, bend: 8 },
  ],
};

export const pulse = (width: Operand): Wave => ({
  level: (phase) => phase.lt(width).select(1, -1),
  slope: () => 0,
  edges: [
    { at: 0, step: 2, bend: 0 },
    { at: width, step: -2, bend: 0 },
  ],
});

type Tools = Pick<Dsp, 'sampleRate' | 'phasor' | 'rarely' | 'sum' | 'value' | 'preciseState' | 'previous'>;

const REACH = 2;
/** Keeps a wave that stands still from dividing by zero. */
const CRAWL = 1e-9;

/**
 * What rounding adds to a sample at a distance from an edge: the integral of a cubic B-spline for its
 * step, which counts against a sample after it, and the double integral for its bend, which is per sample.
 */
function rounding(distance: Value, step: Value, bend: Value): Value {
  const [outer, inner] = [distance.sub(2).min(0), distance.sub(1).min(0)];
  const tail = (power: number): Value => outer.pow(power).sub(inner.pow(power).mul(4));
  return tail(4)
    .mul(step.mul(1 / 24))
    .add(tail(5).mul(bend.mul(-1 / 120)));
}

/** With no sync, the phase tells how far off each edge is, both ways, and so there is no latency. */
export function freeRunning(dsp: Tools, wave: Wave, hertz: Value): Value {
  const { phase } = dsp.phasor(hertz);
  const speed = hertz
    .abs()
    .mul(1 / dsp.sampleRate)
    .max(CRAWL);
  const corrections = wave.edges.map(({ at, step, bend }) => {
    const since = at === 0 ? phase : phase.sub(at).fract();
    const until = since.oneMinus();
    const [near, far] = [since.min(until), since.max(until)];
    const reach = speed.mul(REACH);
    return dsp.rarely(near.lt(reach), () => {
      const period = dsp.value(1).div(speed);
      const [jump, turn] = [until.lt(since).select(step, -step), speed.mul(bend)];
      // The same edge of the next or the last cycle is in reach only above a quarter of the sample rate.
      const other = dsp.rarely(far.lt(reach), () => rounding(far.mul(period), jump.neg(), turn));
      return rounding(near.mul(period), jump, turn).add(other);
    });
  });
  return wave.level(phase).add(dsp.sum(corrections));
}

interface Event {
  readonly happens: Value;
  /** In samples, from 0 to 1. */
  readonly ago: Value;
  readonly step: Value;
  readonly bend: Value;
}

/** The edges that the phase passes on its way from one point to another, which it reached `ago` samples ago. */
function edgesPassed(wave: Wave, from: Value, to: Value, speed: Value, ago: Operand): Event[] {
  const pace = speed.abs().max(CRAWL);
  return wave.edges.map(({ at, step, bend }) => {
    const [before, after] = [from.sub(at).floor(), to.sub(at).floor()];
    const beyond = to.sub(at).sub(before.max(after)).abs().single();
    const direction = after.sub(before).single();
    return {
      happens: direction,
      ago: beyond.div(pace).add(ago),
      step: direction.mul(step),
      bend: pace.mul(bend),
    };
  });
}

/** Starts over where `sync` rises through zero. That cannot be foreseen, so the wave comes two samples late. */
export function hardSynced(dsp: Tools, wave: Wave, hertz: Value, sync: Value): Value {
  const start = dsp.preciseState();
  const speed = hertz.mul(1 / dsp.sampleRate);
  const lastSync = dsp.previous(sync);
  const restarts = lastSync.le(0).and(sync.gt(0));
  const ago = restarts.select(sync.div(sync.sub(lastSync)), 0);

  const zero = dsp.value(0);
  const reached = start.add(speed.mul(ago.oneMinus()));
  const broken = reached.fract().single();
  const anew = speed.mul(ago);
  const phase = start.set(restarts.select(anew, reached).fract()).single();
  const events: Event[] = [
    ...edgesPassed(wave, start, reached, speed, ago),
    ...edgesPassed(wave, zero, anew, speed, 0),
    {
      happens: restarts,
      ago,
      step: wave.level(zero).sub(wave.level(broken)),
      bend: dsp.value(wave.slope(zero)).sub(wave.slope(broken)).mul(speed),
    },
  ];

  /** For the sample that is `offset` from this one. */
  const correction = (offset: number): Value => {
    const side = offset < 0 ? 1 : -1;
    const each = ({ happens, ago, step, bend }: Event): Value =>
      dsp.rarely(happens, () => rounding(ago.add(offset).abs(), step.mul(side), bend));
    return dsp.sum(events.map(each));
  };
  const now = wave
    .level(phase)
    .add(correction(0))
    .add(dsp.previous(correction(1)));
  return dsp.previous(dsp.previous(now).add(correction(-1))).add(correction(-2));
}
