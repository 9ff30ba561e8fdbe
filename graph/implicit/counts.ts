// A gate only says when a pulse comes. In a song, a second, implicit cable beside it says which pulse it
// is, so that a sequencer can find its step after a seek.
import { groupBy } from '../../common/collections.ts';
import type { CircuitCable, CircuitNode } from '../circuit.ts';
import { countPort, implicitCable } from './implicit.ts';

export function countCables(
  nodes: ReadonlyMap<string, CircuitNode>,
  cables: readonly CircuitCable[],
): CircuitCable[] {
  if (![...nodes.values()].some(({ type }) => type.songRole === 'song')) return [];
  const isCounted = (id: string, port: string): boolean =>
    nodes.get(id)?.type.implicit?.counted?.includes(port) ?? false;
  const arrivals = groupBy(cables, ({ to, toPort }) => `${to} ${toPort}`);

  /** The one output that reaches an input, through any inlets and outlets. */
  function sourceOf(id: string, port: string, depth = 0): CircuitCable | undefined {
    const [cable, another] = arrivals.get(`${id} ${port}`) ?? [];
    if (!cable || another || depth > nodes.size) return undefined;
    const role = nodes.get(cable.from)?.type.role;
    return role === 'inlet' || role === 'outlet' ? sourceOf(cable.from, 'in', depth + 1) : cable;
  }

  return [...nodes.values()].flatMap(({ id, type }) =>
    (type.implicit?.counted ?? []).flatMap((port) => {
      const source = sourceOf(id, port);
      if (!source || !isCounted(source.from, source.fromPort)) return [];
      return implicitCable({
        from: source.from,
        fromPort: countPort(source.fromPort),
        to: id,
        toPort: countPort(port),
        amount: 1,
      });
    }),
  );
}
