import type { Display } from '../../panel.ts';
import type { Expansion } from '../builder/expansion.ts';
import type { Region } from '../ir.ts';
import type { Channel } from './channel.ts';
import type { Layout } from './layout.ts';

export type Shown = Pick<Display, 'values' | 'traces'>;

/** Fetches a node's readings and traces from the machine's memory, all as of one quantum. */
export async function readDisplay(
  { readings, traces }: Expansion,
  layout: Layout,
  channel: Channel,
): Promise<Shown> {
  const run = ({ key }: Region, floats: number): [number, number] => [layout.wordOf(key) ?? 0, floats];
  const runs = [
    ...readings.map(({ region }) => run(region, region.voices)),
    ...traces.flatMap(({ head, records, length }) => [run(head, 1), run(records, length + 1)]),
  ];
  const data = runs.length > 0 ? await channel.ask({ type: 'read', runs }) : [];

  const values: Record<string, number[]> = {};
  for (const { name } of readings) values[name] = [...(values[name] ?? []), ...(data.shift() ?? [])];
  const unrolled = traces.map(({ name, length }) => {
    const [[head = 0] = [], ring = new Float32Array(1)] = data.splice(0, 2);
    const samples = new Float32Array(length);
    samples.set(ring.subarray(head + 1));
    samples.set(ring.subarray(0, head), length - head);
    return [name, samples];
  });
  return { values, traces: Object.fromEntries(unrolled) };
}
