import { isBuffer, type Op, type Region } from '../../ir.ts';
import { frameBytes, GROUP_BYTES, groupsOf } from '../../memory-map.ts';
import type { Kernel, Location } from './kernel.ts';

/** What a load or a store reaches: the address in `slot`, plus `offset`, plus so many bytes for each group and frame. */
export interface Access extends Location {
  readonly perGroup: number;
  readonly perFrame: number;
  /** A whole register's worth, and not one value for all of a job's lanes. */
  readonly isVector: boolean;
}

export function accessOf({ code, region: given, value }: Op, { locate, lanes }: Kernel): Access {
  const region = given as Region;
  const { slot, offset } = locate(region);
  const isPoly = region.voices > 1;
  const groupBytes = isBuffer(region) ? GROUP_BYTES : region.bytes / groupsOf(region.voices);
  const moves = code !== 'load' && code !== 'save';
  return {
    slot,
    offset: offset + value,
    perGroup: isPoly && code !== 'readGroup' ? groupBytes : 0,
    perFrame: moves ? frameBytes(region.voices) : 0,
    isVector: isPoly || (moves && lanes === 'frames'),
  };
}
