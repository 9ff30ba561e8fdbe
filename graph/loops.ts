import { groupBy } from '../common/collections.ts';

export interface Edge<Vertex> {
  readonly from: Vertex;
  readonly to: Vertex;
}

/**
 * Numbers the ends of `edges` so that two share a number just when each reaches the other, and all
 * other edges run from a higher number to a lower. This is Tarjan's algorithm, without recursion, as a
 * chain may be 20,000 nodes long.
 */
export function stronglyConnected<Vertex>(edges: readonly Edge<Vertex>[]): Map<Vertex, number> {
  const outgoing = groupBy(edges, ({ from }) => from);
  const components = new Map<Vertex, number>();
  const arrivals = new Map<Vertex, number>();
  const unassigned: Vertex[] = [];
  const path: { vertex: Vertex; next: number; low: number; height: number }[] = [];
  let count = 0;

  const enter = (vertex: Vertex): void => {
    path.push({ vertex, next: 0, low: arrivals.size, height: unassigned.length });
    arrivals.set(vertex, arrivals.size);
    unassigned.push(vertex);
  };

  for (const start of outgoing.keys()) {
    if (!arrivals.has(start)) enter(start);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const edge = outgoing.get(step.vertex)?.[step.next++];
      if (edge) {
        const arrival = arrivals.get(edge.to);
        if (arrival === undefined) enter(edge.to);
        else if (!components.has(edge.to)) step.low = Math.min(step.low, arrival);
        continue;
      }
      path.pop();
      const caller = path.at(-1);
      if (caller) caller.low = Math.min(caller.low, step.low);
      if (step.low !== arrivals.get(step.vertex)) continue;
      for (const member of unassigned.splice(step.height)) components.set(member, count);
      count++;
    }
  }
  return components;
}

interface NumberedEdge extends Edge<unknown> {
  readonly index: number;
}

/**
 * The edges that close a loop: those whose ends reach each other by that edge and earlier ones alone. Without
 * them, no loop is left. Asking that of each edge in turn would take quadratic time, so all are answered
 * together by divide and conquer (offline incremental strongly connected components).
 */
export function loopClosers<E extends Edge<unknown>>(edges: readonly E[]): Set<E> {
  const closers = new Set<E>();

  const search = (numbered: readonly NumberedEdge[], first: number, last: number): void => {
    if (numbered.length === 0) return;
    if (first === last) {
      const closer = edges[first];
      if (closer && numbered.some(({ index }) => index === first)) closers.add(closer);
      return;
    }
    const middle = (first + last) >> 1;
    const { inside, between } = splitByLoop(numbered, middle);
    search(inside, first, middle);
    search(between, middle + 1, last);
  };

  const numbered = edges.map(({ from, to }, index) => ({ from, to, index }));
  search(splitByLoop(numbered, edges.length).inside, 0, edges.length - 1);
  return closers;
}

/**
 * Separates the edges that lie in a loop of the edges up to `last` from the rest. For the rest, each such
 * loop is contracted to one vertex.
 */
function splitByLoop(
  numbered: readonly NumberedEdge[],
  last: number,
): { inside: NumberedEdge[]; between: NumberedEdge[] } {
  const components = stronglyConnected(numbered.filter(({ index }) => index <= last));
  const loops = new Map([...components.values()].map((number) => [number, {}]));
  const merged = (vertex: unknown): unknown => loops.get(components.get(vertex) ?? -1) ?? vertex;
  const inside: NumberedEdge[] = [];
  const between: NumberedEdge[] = [];
  for (const edge of numbered) {
    const [from, to] = [merged(edge.from), merged(edge.to)];
    if (edge.index <= last && from === to) inside.push(edge);
    else between.push({ from, to, index: edge.index });
  }
  return { inside, between };
}
