// A clock's timing travels beside its pulses, as more outputs that no cable shows.
import type { Timing } from '../dsp.ts';
import type { Region } from '../ir.ts';
import { keyOf, type NetlistNode } from '../netlist.ts';
import { Value } from '../value.ts';
import type { Surroundings } from './builder.ts';
import { bufferOf } from './wiring.ts';

export const TIMING_FIELDS = [
  'step',
  'period',
  'count',
  'isSong',
] as const satisfies readonly (keyof Timing)[];

export const timingBufferOf = (node: NetlistNode, output: string, field: keyof Timing): Region =>
  bufferOf(node, keyOf(output, field), 0);

export function readTiming(
  node: NetlistNode,
  input: string,
  { wiring, isTimed }: Surroundings,
): Timing | undefined {
  const [arrival, another] = wiring.sources(node, input);
  if (!arrival || another || arrival.cable.lag > 0) return undefined;
  const { source, cable } = arrival;
  if (source.voices > node.voices || !isTimed(source.id, cable.fromPort)) return undefined;
  const read = (field: keyof Timing): Value =>
    new Value(wiring.hear(node, arrival, timingBufferOf(source, cable.fromPort, field)));
  return { step: read('step'), period: read('period'), count: read('count'), isSong: read('isSong') };
}
