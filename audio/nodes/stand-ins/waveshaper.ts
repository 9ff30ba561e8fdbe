import type { Dsp } from '../../dsp/dsp.ts';
import type { Value } from '../../dsp/value.ts';
import type { StandIn } from '../../node-type.ts';

type Curve = 'soft' | 'hard' | 'fold' | 'rectify';
type Oversampling = 'none' | '2x' | '4x';

interface Inputs {
  readonly in: Value;
  readonly curve: Curve;
  readonly drive: Value;
  readonly oversample: Oversampling;
}

const SHAPES: Record<Curve, (x: Value) => Value> = {
  soft: (x) => x.tanh(),
  hard: (x) => x.clamp(-1, 1),
  fold: (x) => x.mul(0.25).sinCycles(),
  rectify: (x) => x.abs().min(1),
};

/** The samples on each side of the point that the filter finds. */
const HALF = 24;
/** A sinc under a Blackman window, which gives the point halfway between two samples. It has linear phase, as the browsers' has. */
const HALFWAY = Array.from({ length: 2 * HALF }, (_, index) => {
  const x = Math.PI * (index - HALF + 0.5);
  return (Math.sin(x) / x) * (0.42 + 0.5 * Math.cos(x / HALF) + 0.08 * Math.cos((2 * x) / HALF));
});

/** `phases` are the samples of a faster rate that fall within one of ours. This gives the sample at any place up to them. */
function history(dsp: Dsp, phases: readonly Value[], frames: number): (place: number) => Value {
  const lines = phases.map((phase) => {
    const line = dsp.delayLine(frames);
    line.write(phase);
    return line;
  });
  return (place) => {
    const ago = -Math.floor(place / phases.length);
    return lines[place + ago * phases.length]?.read(ago, 'none') ?? dsp.value(0);
  };
}

/** Both delay by `HALF` samples of the slower rate. */
function doubled(dsp: Dsp, phases: readonly Value[]): Value[] {
  const at = history(dsp, phases, 2 * HALF);
  return phases.flatMap((_, now) => [
    at(now - HALF),
    dsp.sum(HALFWAY.map((weight, ago) => at(now - ago).mul(weight))),
  ]);
}

function halved(dsp: Dsp, phases: readonly Value[]): Value[] {
  const at = history(dsp, phases, 2 * HALF + 1);
  return Array.from({ length: phases.length / 2 }, (_, now) =>
    dsp
      .sum([at(2 * (now - HALF)), ...HALFWAY.map((weight, ago) => at(2 * (now - ago) - 1).mul(weight))])
      .mul(0.5),
  );
}

/** The curve is flat beyond `reach`, and the sound comes as late as a browser's. */
export const waveshaper = (reach: number, latency: Record<Oversampling, number>): StandIn => ({
  modular({ in: input, curve, drive, oversample }: Inputs, dsp) {
    const bend = (x: Value): Value => SHAPES[curve](x.clamp(-reach, reach));
    const driven = input.mul(drive);
    if (oversample === 'none') return { out: bend(driven) };
    const twice = doubled(dsp, [driven]);
    const bent = oversample === '2x' ? twice.map(bend) : halved(dsp, doubled(dsp, twice).map(bend));
    const wait = latency[oversample] - (oversample === '2x' ? 2 : 3) * HALF;
    return { out: history(dsp, halved(dsp, bent), wait)(-wait) };
  },
});
