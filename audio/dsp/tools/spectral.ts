// A short-time Fourier transform whose work is spread evenly over the samples, so that no sample is dear.
// A frame takes one hop for each step of a pipeline: it is loaded, transformed, worked on bin by bin, and
// transformed back. Then it plays for four hops. Its N real samples go as N / 2 complex points.

import type { Dsp, Table } from '../dsp.ts';
import type { Operand, Value } from '../value.ts';
import {
  applyButterfly,
  butterflyAt,
  type ComplexStore,
  complexStore,
  planButterflies,
  reversedDigits,
} from './butterflies.ts';
import { ComplexValue } from './complex.ts';
import { type FilterDsp, inSteps } from './in-steps.ts';

const SIZES = [128, 512, 2048, 8192] as const;
export type FrameSize = (typeof SIZES)[number];

const OVERLAP = 4;
/** A buffer for each hop of a frame's way in, and of its way out. */
const [WAY_IN, WAY_OUT] = [3, 2 + OVERLAP];
/** What the squares of four overlapping Hann windows add up to. */
const WINDOW_POWER = 1.5;

/** By how many samples what comes out of `synthesize` lags what went into `analyse`. */
export const spectralLatency = (size: number): number => size + (WAY_IN * size) / OVERLAP;

/** The spectrum of a frame. A sine that lies on a bin has its amplitude there. */
export type FrameSpectrum = Pick<ComplexStore, 'at'>;

export interface SpectralFrames {
  /** The samples from one frame to the next: a quarter of a frame. */
  readonly hop: number;
  /** How many samples of this hop have gone by. */
  readonly elapsed: Value;
  /** Takes a signal, or a function that gives a frame's sample at each index while it is loaded during this hop. */
  analyse(source: Value | ((index: Value) => Value)): FrameSpectrum;
  /** A complex number for each bin, kept from one frame to the next. */
  memory(): ComplexStore;
  /** `work` gives each sound's value in a bin, from 0 up. The states of `perBin` carry from one bin to the next. */
  synthesize(work: (bin: Value, perBin: FilterDsp) => readonly ComplexValue[]): Value[];
}

type Tools = FilterDsp & Pick<Dsp, 'store' | 'delayLine'> & { table(contents: Float32Array): Table };
type Plan = Record<'butterflies' | 'order' | 'window' | 'halves', Float32Array>;

const plans = new Map<number, Plan>();
/** Each hop has room for this many butterflies a sample. */
const butterfliesPerSample = (size: number): number => Math.ceil(Math.log2(size / 2) / 4);

function planFor(size: number): Plan {
  const filled = (length: number, entry: (index: number) => number): Float32Array =>
    Float32Array.from({ length }, (_, index) => entry(index));
  const points = size / 2;
  const plan = plans.get(size) ?? {
    butterflies: planButterflies(points, (butterfliesPerSample(size) * size) / OVERLAP),
    order: filled(points + 1, (index) => reversedDigits(index % points, points)),
    window: filled(size, (index) => Math.sin((Math.PI * index) / size) ** 2),
    // Half of the sine of each bin's angle, and a quarter of a cycle further on, half of its cosine.
    halves: filled(size, (index) => Math.sin((2 * Math.PI * index) / size) / 2),
  };
  plans.set(size, plan);
  return plan;
}

/**
 * Cuts sound into frames of `size` samples under a Hann window, to be worked on by frequency.
 * While `awake` is 0 the work stands still, so that a node that has long been silent can sleep.
 */
export function spectral(dsp: Tools, size: FrameSize, awake: Operand = 1): SpectralFrames {
  if (!SIZES.includes(size))
    throw new RangeError(`A frame has ${SIZES.join(', ')} samples, and not ${size}.`);
  const [points, hop, plan] = [size / 2, size / OVERLAP, planFor(size)];
  const [order, window, halves] = [dsp.table(plan.order), dsp.table(plan.window), dsp.table(plan.halves)];
  const [elapsed, turn] = [dsp.state(), dsp.state()];
  const advanced = elapsed.add(awake);
  const isOver = advanced.ge(hop);
  elapsed.set(isOver.select(0, advanced));
  turn.set(turn.add(isOver).mod(WAY_OUT));

  /** Where the frame that entered a way so many hops ago begins. Each buffer ends in a spare point. */
  const startOf = (way: number, age: number): Value =>
    turn
      .add(WAY_OUT - age)
      .mod(way)
      .mul(points + 1);
  const thisSample = (count: number): Value[] =>
    Array.from({ length: count }, (_, step) => elapsed.mul(count).add(step));
  const work = dsp.table(plan.butterflies);
  const butterflies = thisSample(butterfliesPerSample(size)).map((index) => butterflyAt(work, index));

  /** A real signal's bin is a mix of the packed transform's own bin and its mirror image, by these two weights. */
  function weightsAt(bin: Value): [own: ComplexValue, mirror: ComplexValue] {
    const [sine, cosine] = [halves.at(bin), halves.at(bin.add(size / 4))];
    return [new ComplexValue(sine.neg().add(0.5), cosine.neg()), new ComplexValue(sine.add(0.5), cosine)];
  }

  function latest(signal: Value): (index: Value) => Value {
    const line = dsp.delayLine(size);
    line.write(signal);
    return (index) => line.read(elapsed.sub(index).add(size - hop), 'none');
  }

  function analyse(source: Parameters<SpectralFrames['analyse']>[0]): FrameSpectrum {
    const sampleAt = typeof source === 'function' ? source : latest(source);
    const buffers = complexStore(dsp, WAY_IN * (points + 1));
    const [loading, transforming, ready] = [
      startOf(WAY_IN, 0).mul(2),
      startOf(WAY_IN, 1),
      startOf(WAY_IN, 2),
    ];
    for (const index of thisSample(OVERLAP))
      buffers.parts.write(loading.add(index), sampleAt(index).mul(window.at(index).mul(4 / size)));
    for (const butterfly of butterflies) applyButterfly(buffers, transforming, butterfly);
    const packedAt = (bin: Value): ComplexValue => buffers.at(ready.add(order.at(bin)));
    return {
      at(bin) {
        const [own, mirror] = weightsAt(bin);
        return packedAt(bin)
          .mul(own)
          .add(packedAt(bin.neg().add(points)).conjugate().mul(mirror));
      },
    };
  }

  /** The inverse transform is the forward one of the conjugates. */
  function sound(bins: readonly (readonly [bin: Value, value: ComplexValue])[]): Value {
    const buffers = complexStore(dsp, WAY_OUT * (points + 1));
    const filling = startOf(WAY_OUT, 0);
    for (const [bin, value] of bins) {
      const [own, mirror] = weightsAt(bin);
      // A point gets a share from two bins. The lower of them replaces the old frame, and the higher adds.
      const put = (point: Value, share: ComplexValue, isSecond: Value): void => {
        const place = filling.add(point);
        buffers.write(place, buffers.at(place).scale(isSecond).add(share));
      };
      put(bin, value.conjugate().mul(own), bin.gt(points / 2));
      put(bin.neg().add(points), value.mul(mirror.conjugate()), bin.ge(points / 2));
    }
    const transforming = startOf(WAY_OUT, 1);
    for (const butterfly of butterflies) applyButterfly(buffers, transforming, butterfly);
    const isOdd = elapsed.mod(2);
    const playing = Array.from({ length: OVERLAP }, (_, quarter) => {
      const index = elapsed.add(quarter * hop);
      const point = startOf(WAY_OUT, 2 + quarter).add(order.at(index.mul(0.5)));
      return buffers.parts.at(point.mul(2).add(isOdd)).mul(window.at(index));
    });
    return dsp.sum(playing).mul(isOdd.select(-0.5 / WINDOW_POWER, 0.5 / WINDOW_POWER));
  }

  return {
    hop,
    elapsed,
    analyse,
    memory: () => complexStore(dsp, points + 1),
    synthesize(workOn) {
      const steps = inSteps(dsp, thisSample(points / hop), (bin, perBin) =>
        workOn(bin, perBin).map((value) => [bin, value] as const),
      );
      return (steps[0] ?? []).map((_, channel) =>
        sound(steps.flatMap((values) => values.slice(channel, channel + 1))),
      );
    },
  };
}
