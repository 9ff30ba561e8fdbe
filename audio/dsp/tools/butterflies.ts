// The fast Fourier transform as a list of radix-4 butterflies (decimation in frequency), worked in place.

import type { Dsp, Store, Table } from '../dsp.ts';
import type { Value } from '../value.ts';
import { ComplexValue } from './complex.ts';

/** A complex number for each index. */
export interface ComplexStore {
  at(index: Value): ComplexValue;
  write(index: Value, value: ComplexValue): void;
}

export function complexStore(dsp: Pick<Dsp, 'store'>, length: number): ComplexStore & Record<'parts', Store> {
  const parts = dsp.store(2 * length);
  const placesOf = (index: Value): [Value, Value] => {
    const place = index.add(index);
    return [place, place.add(1)];
  };
  return {
    parts,
    at(index) {
      const [real, imaginary] = placesOf(index);
      return new ComplexValue(parts.at(real), parts.at(imaginary));
    },
    write(index, value) {
      const [real, imaginary] = placesOf(index);
      parts.write(real, value.real);
      parts.write(imaginary, value.imaginary);
    },
  };
}

export interface Butterfly {
  /** The first of its four points, and how far apart they are. */
  readonly first: Value;
  readonly stride: Value;
  /** What the second, third and fourth results are turned by. */
  readonly twiddles: readonly [ComplexValue, ComplexValue, ComplexValue];
}

/** Where the transform of so many points leaves a frequency: at its digits in base 4, reversed. */
export function reversedDigits(index: number, points: number): number {
  let reversed = 0;
  for (let place = 1; place < points; place *= 4) reversed = 4 * reversed + (Math.floor(index / place) % 4);
  return reversed;
}

const ROW = 4;

/** `count` rows, in the order of the work. Those left over at the end work on a spare point, after the last. */
export function planButterflies(points: number, count: number): Float32Array {
  const rows: number[] = [];
  for (let stride = points / 4; stride >= 1; stride /= 4) {
    for (let start = 0; start < points; start += 4 * stride) {
      for (let offset = 0; offset < stride; offset++) {
        const angle = (-2 * Math.PI * offset) / (4 * stride);
        rows.push(start + offset, stride, Math.cos(angle), Math.sin(angle));
      }
    }
  }
  while (rows.length < ROW * count) rows.push(points, 0, 0, 0);
  return Float32Array.from(rows);
}

export function butterflyAt(plan: Table, index: Value): Butterfly {
  const row = index.mul(ROW);
  const once = new ComplexValue(plan.at(row.add(2)), plan.at(row.add(3)));
  const twice = once.mul(once);
  return { first: plan.at(row), stride: plan.at(row.add(1)), twiddles: [once, twice, twice.mul(once)] };
}

/** Does one butterfly of the transform whose points begin at `start`. */
export function applyButterfly(
  points: ComplexStore,
  start: Value,
  { first, stride, twiddles }: Butterfly,
): void {
  const a = start.add(first);
  const [b, c, d] = [a.add(stride), a.add(stride.mul(2)), a.add(stride.mul(3))];
  const [atA, atB, atC, atD] = [points.at(a), points.at(b), points.at(c), points.at(d)];
  const [evenSum, evenDifference] = [atA.add(atC), atA.sub(atC)];
  const oddSum = atB.add(atD);
  // The difference of the odd points, a quarter of a turn back.
  const oddTurned = new ComplexValue(atB.imaginary.sub(atD.imaginary), atD.real.sub(atB.real));
  points.write(a, evenSum.add(oddSum));
  points.write(b, evenDifference.add(oddTurned).mul(twiddles[0]));
  points.write(c, evenSum.sub(oddSum).mul(twiddles[1]));
  points.write(d, evenDifference.sub(oddTurned).mul(twiddles[2]));
}
