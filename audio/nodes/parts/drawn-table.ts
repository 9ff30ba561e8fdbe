import type { Dsp, Table } from '../../dsp/dsp.ts';
import type { Value } from '../../dsp/value.ts';

/** About the time from one step of a drag to the next. */
const SETTLING_SECONDS = 0.015;
const SETTLED = 1e-7;

/** Puts a checksum in the first entry, which is never 0, so that a recipe can tell when the table is replaced. */
export function stamped(table: Float32Array): Float32Array {
  table[0] = 0;
  const hash = new Int32Array(table.buffer).reduce((sum, bits) => Math.imul(sum ^ bits, 0x01000193) >>> 1, 1);
  table[0] = 1 + (hash % 2 ** 23);
  return table;
}

/**
 * Reads a `stamped` table with no click when it is replaced. At that moment, the old table's last value less
 * the new one's value at the same place is the jump that would be heard. It is added back, and dies away.
 */
export function readSmoothly(
  dsp: Pick<Dsp, 'state' | 'previous' | 'rarely' | 'sampleRate'>,
  table: Table,
  position: Value,
  interpolation: 'linear' | 'cubic',
): Value {
  const [stamp, value] = [table.at(0), table.read(position, interpolation)];
  const [lastStamp, lastValue] = [dsp.previous(stamp), dsp.previous(value)];
  const lastPosition = dsp.previous(position.single());
  const isReplaced = lastStamp.and(lastStamp.ne(stamp));
  const jump = dsp.rarely(isReplaced, () => lastValue.sub(table.read(lastPosition, interpolation)));
  const offset = dsp.state();
  const left = offset.add(jump).mul(Math.exp(-1 / (SETTLING_SECONDS * dsp.sampleRate)));
  return value.add(offset.set(left.abs().gt(SETTLED).select(left, 0)));
}
