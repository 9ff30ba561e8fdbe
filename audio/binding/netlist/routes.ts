import { groupBy } from '../../../common/collections.ts';
import type { Circuit, CircuitCable, CircuitNode } from '../../../graph/circuit.ts';
import { defineNode, type NodeType } from '../../define-node.ts';

/** One cable, or several in a row. */
export interface Route extends Omit<CircuitCable, 'key' | 'amount'> {
  /** The keys of those cables. */
  readonly parts: readonly string[];
}

export const PASS_THROUGH = defineNode({
  type: 'pass-through',
  family: 'structure',
  help: 'Takes the place of a bypassed node, and carries a loop through the worklet.',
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
 * Leads cables past the inlets, outlets and bypassed nodes that have just one coming in. Making a
 * subpatch then changes nothing that plays.
 */
export function shortenRoutes(
  nodes: Circuit<NodeType>['nodes'],
  cables: readonly CircuitCable[],
): { routes: Route[]; shortcuts: Map<string, Route> } {
  const all = cables.flatMap((cable) => toRoute(cable, nodes) ?? []);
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
      ? { ...route, from: before.from, fromPort: before.fromPort, parts: [...before.parts, ...route.parts] }
      : route;
  };
  // Each loop has a delayed cable, so going upstream comes to an end.
  for (const last of arrivals.values()) {
    const chain: Route[] = [];
    for (let next: Route | undefined = last; next && !shortcuts.has(next.to); next = arrivals.get(next.from))
      chain.push(next);
    for (const route of chain.reverse()) shortcuts.set(route.to, extend(route));
  }
  return { routes: all.filter(({ to }) => !shortcuts.has(to)).map(extend), shortcuts };
}

/** A bypassed node has only its first input and output, under the names that the pass-through has for them. */
function toRoute(
  { key, amount: _, ...cable }: CircuitCable,
  nodes: Circuit<NodeType>['nodes'],
): Route | undefined {
  const [source, target] = [nodes.get(cable.from), nodes.get(cable.to)];
  if (source?.bypassed && cable.fromPort !== Object.keys(source.type.outputs)[0]) return undefined;
  if (target?.bypassed && cable.toPort !== Object.keys(target.type.inputs)[0]) return undefined;
  return {
    ...cable,
    fromPort: source?.bypassed ? 'out' : cable.fromPort,
    toPort: target?.bypassed ? 'in' : cable.toPort,
    parts: [key],
  };
}
