import type { Op } from '../../ir.ts';
import type { Section } from '../analysis/split.ts';

/** A voice's delay line of this many bytes has left the cache by the time that it comes round. */
const LONG_LINE_BYTES = 16_384;

/**
 * Where the voices' long delay lines are read and written. They are too many for a processor to foresee, and
 * it fetches them far sooner all at once, for the next quantum, than one by one in the loop.
 */
export function longLineAddresses({ ops }: Section): Op[] {
  const accesses = ops.filter(
    ({ code, region, value }) =>
      (code.startsWith('gather') || code === 'scatter') &&
      value === 0 &&
      region?.kind === 'line' &&
      region.voices > 1 &&
      region.bytes / region.voices > LONG_LINE_BYTES,
  );
  return accesses.map(({ args }) => args[0] as Op);
}
