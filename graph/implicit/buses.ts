// Sends and receives. What they join is cabled directly, so a bus sounds and costs exactly as cables do.
import { append, groupBy } from '../../common/collections.ts';
import type { CircuitCable, CircuitNode } from '../circuit.ts';
import { normalName } from '../format.ts';
import { stronglyConnected } from '../loops.ts';
import type { PatchNode } from '../node.ts';
import type { ParamValues } from '../node-spec.ts';
import type { Patch } from '../patch.ts';
import { implicitCable } from './implicit.ts';

export const busName = ({ params }: { readonly params: ParamValues }): string =>
  normalName(String(params.name));

/** The other sends and receives of a node's bus, in the whole file. */
export const partnersOf = (patch: Pick<Patch, 'nodes'>, node: PatchNode): PatchNode[] =>
  node.spec.bus
    ? [...patch.nodes.values()].filter(
        (other) => other.spec.bus && other.id !== node.id && busName(other) === busName(node),
      )
    : [];

/** The implicit input of a receive, by which it has the bus's signal for a probe to show. */
export const BUS_INPUT = 'bus';

type Feed = Pick<CircuitCable, 'from' | 'fromPort' | 'amount'>;
type BusAt = (id: string, end: 'send' | 'receive') => string | undefined;

/** `cables`, with each that leaves a receive replaced by one from every output that feeds its bus. */
export function joinBuses<Key>(
  nodes: ReadonlyMap<string, CircuitNode>,
  cables: Map<Key | string, CircuitCable>,
): Map<Key | string, CircuitCable> {
  const receives = [...nodes.values()].filter(({ type }) => type.bus === 'receive');
  if (receives.length === 0) return cables;
  const busAt: BusAt = (id, end) => {
    const node = nodes.get(id);
    return node?.type.bus === end ? busName(node) : undefined;
  };
  const feeds = feedsByBus([...cables.values()], busAt);

  const joined = new Map<Key | string, CircuitCable>();
  const join = (bus: string, { key, to, toPort, amount }: Omit<CircuitCable, 'from' | 'fromPort'>): void => {
    for (const feed of feeds.get(bus) ?? []) {
      const cable = implicitCable({ ...feed, to, toPort, amount: feed.amount * amount }, ` ${key}`);
      joined.set(cable.key, cable);
    }
  };
  for (const [connector, cable] of cables) {
    if (busAt(cable.to, 'send') !== undefined) continue;
    const bus = busAt(cable.from, 'receive');
    if (bus === undefined) joined.set(connector, cable);
    else join(bus, cable);
  }
  for (const node of receives) join(busName(node), { key: '', to: node.id, toPort: BUS_INPUT, amount: 1 });
  return joined;
}

/** A bus may feed another. A loop of buses alone has no node to delay it, and is left open. */
function feedsByBus(cables: readonly CircuitCable[], busAt: BusAt): Map<string, Feed[]> {
  const feeds = new Map<string, Feed[]>();
  const relays: { from: string; to: string; amount: number }[] = [];
  for (const { from, fromPort, to, amount } of cables) {
    const [source, bus] = [busAt(from, 'receive'), busAt(to, 'send')];
    if (bus === undefined) continue;
    if (source === undefined) append(feeds, bus, { from, fromPort, amount });
    else relays.push({ from: source, to: bus, amount });
  }

  for (const [bus, list] of feeds) feeds.set(bus, merged(list));
  const ranks = stronglyConnected(relays);
  const rankOf = (bus: string): number => ranks.get(bus) ?? 0;
  for (const { from, to, amount } of relays.sort((a, b) => rankOf(b.from) - rankOf(a.from))) {
    if (rankOf(from) === rankOf(to)) continue;
    const relayed = (feeds.get(from) ?? []).map((feed) => ({ ...feed, amount: feed.amount * amount }));
    feeds.set(to, merged([...(feeds.get(to) ?? []), ...relayed]));
  }
  return feeds;
}

/** One for each output, however many ways it takes to the bus. */
const merged = (feeds: readonly Feed[]): Feed[] =>
  [...groupBy(feeds, ({ from, fromPort }) => `${from} ${fromPort}`).values()].map((alike) => ({
    ...(alike[0] as Feed),
    amount: alike.reduce((sum, { amount }) => sum + amount, 0),
  }));
