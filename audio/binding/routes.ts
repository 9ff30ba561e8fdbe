import { groupBy } from '../../common/collections.ts';
import type { Circuit, CircuitCable, CircuitNode } from '../../graph/circuit.ts';
import { defineNode, type NodeType } from '../define-node.ts';

/** One wire, or several in a row. */
export interface Route extends Omit<CircuitCable, 'key' | 'amount'> {
  readonly wires: readonly string[];
}

export const PASS_THROUGH = defineNode({
  type: 'pass-through',
  family: 'structure',
  help: 'Stands in for a bypassed node, and carries a loop through the worklet.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  modular: (inputs) => ({ out: inputs.in }),
});

const MIXING_PASS_THROUGH: NodeType = { ...PASS_THROUGH, mixes: true };

type Node = CircuitNode<NodeType>;

const passesOn = ({ bypassed, type: { role } }: Node): boolean =>
  bypassed || role === 'inlet' || role === 'outlet';

/** The node itself, unless it is bypassed. */
export const asPassThrough = (node: Node): Node =>
  node.bypassed ? { ...node, type: node.type.mixes ? MIXING_PASS_THROUGH : PASS_THROUGH, params: {} } : node;

/**
 * Leads wires past the inlets, outlets and bypassed nodes that have just one coming in. Making a
 * subpatch then changes nothing that plays.
 */
export function shortenRoutes(
  nodes: Circuit<NodeType>['nodes'],
  wires: readonly CircuitCable[],
): { routes: Route[]; shortcuts: Map<string, Route> } {
  const all = wires.flatMap((wire) => toRoute(wire, nodes) ?? []);
  const arrivals = new Map<string, Route>();
  for (const [id, [only, another]] of groupBy(all, ({ to }) => to)) {
    const node = nodes.get(id);
    const isPlain = only && !another && !only.delay && nodes.get(only.from)?.voices === node?.voices;
    if (node && passesOn(node) && isPlain) arrivals.set(id, only);
  }

  const shortcuts = new Map<string, Route>();
  const extend = (route: Route): Route => {
    const before = shortcuts.get(route.from);
    return before
      ? { ...route, from: before.from, fromPort: before.fromPort, wires: [...before.wires, ...route.wires] }
      : route;
  };
  // Each loop has a delayed wire, so going upstream comes to an end.
  for (const last of arrivals.values()) {
    const chain: Route[] = [];
    for (let next: Route | undefined = last; next && !shortcuts.has(next.to); next = arrivals.get(next.from))
      chain.push(next);
    for (const route of chain.reverse()) shortcuts.set(route.to, extend(route));
  }
  return { routes: all.filter(({ to }) => !shortcuts.has(to)).map(extend), shortcuts };
}

/** A bypassed node has only its first input and output, under the names that its stand-in has for them. */
function toRoute(
  { key, amount: _, ...wire }: CircuitCable,
  nodes: Circuit<NodeType>['nodes'],
): Route | undefined {
  const [source, target] = [nodes.get(wire.from), nodes.get(wire.to)];
  if (source?.bypassed && wire.fromPort !== Object.keys(source.type.outputs)[0]) return undefined;
  if (target?.bypassed && wire.toPort !== Object.keys(target.type.inputs)[0]) return undefined;
  return {
    ...wire,
    fromPort: source?.bypassed ? 'out' : wire.fromPort,
    toPort: target?.bypassed ? 'in' : wire.toPort,
    wires: [key],
  };
}
