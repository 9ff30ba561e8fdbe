import type { Table } from '../../../dsp/dsp.ts';
import type { Frames } from '../../../dsp/tools/read-at-speed.ts';
import type { Value } from '../../../dsp/value.ts';

/** Where the wave's own roughness is measured, in frames from the seam. */
const NEARBY = [1, 2, 4, 8];

/**
 * How far the frame at `landing` is from where the wave was heading as it left `edge` in `direction`.
 * It is 0 if that is no more than the wave curves anyway, as in a loop that was cut to fit.
 */
function mismatch(table: Table, edge: Value, landing: Value, direction: 1 | -1): Value {
  const heading = table
    .at(edge)
    .mul(2)
    .sub(table.at(edge.sub(direction)));
  const curveAt = (frame: Value): Value =>
    table
      .at(frame.sub(1))
      .add(table.at(frame.add(1)))
      .sub(table.at(frame).mul(2))
      .abs();
  const roughness = NEARBY.flatMap((away) => [edge.sub(away * direction), landing.add(away * direction)])
    .map(curveAt)
    .reduce((most, curve) => most.max(curve));
  const gap = heading.sub(table.at(landing));
  return gap.abs().gt(roughness.mul(2)).select(gap, 0);
}

/** A file that goes on past each of its ends with the shape of its loop, shifted so that there is no step. */
export function continued(table: Table, frames: number, loopLength: Value): Frames {
  const zero = loopLength.mul(0);
  const after = mismatch(table, zero.add(frames - 1), loopLength.neg().add(frames), 1);
  const before = mismatch(table, zero, loopLength.sub(1), -1);
  return {
    at(index) {
      const frame = zero.add(index);
      const [isBefore, isAfter] = [frame.lt(0), frame.ge(frames)];
      const wrapped = frame.add(isBefore.sub(isAfter).mul(loopLength));
      return table.at(wrapped).add(isBefore.mul(before)).add(isAfter.mul(after));
    },
  };
}
