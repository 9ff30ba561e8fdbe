// How a song's time reaches its tracks with no connector: by ports that only the circuit has.
import { groupBy } from '../../common/collections.ts';
import type { CircuitCable, CircuitNode } from '../circuit.ts';
import type { PatchNode } from '../node.ts';
import type { NodeSpec, ParamValues } from '../node-spec.ts';
import type { Patch } from '../patch.ts';

/** In document order. */
export const songNodesOf = <Type extends NodeSpec>(patch: Pick<Patch<Type>, 'nodes'>): PatchNode<Type>[] =>
  [...patch.nodes.values()].filter(({ spec }) => spec.songRole);

/** By node id: the values of its implicit parameters. */
export function derivedParams(patch: Pick<Patch<NodeSpec>, 'nodes'>): Map<string, ParamValues> {
  const songNodes = songNodesOf(patch);
  const deriving = [...patch.nodes.values()].filter(({ spec }) => spec.implicit?.derive);
  const peers = groupBy(deriving, ({ spec }) => spec.type);
  return new Map(
    deriving.map(({ id, spec: { type, implicit }, params }) => {
      const others = implicit?.amongPeers ? (peers.get(type) ?? []) : songNodes;
      return [id, implicit?.derive?.(others, params) ?? {}];
    }),
  );
}

const extendedTypes = new WeakMap<NodeSpec, NodeSpec>();

/** The type as it plays, where its implicit ports and parameters are like any other. */
export function withImplicitParts<Type extends NodeSpec>(type: Type): Type {
  const { implicit } = type;
  if (!implicit) return type;
  const extended = extendedTypes.get(type) ?? {
    ...type,
    inputs: { ...type.inputs, ...implicit.inputs },
    outputs: { ...type.outputs, ...implicit.outputs },
    params: { ...type.params, ...implicit.params },
  };
  extendedTypes.set(type, extended);
  return extended as Type;
}

export function implicitCable(ends: Omit<CircuitCable, 'key'>, via = ''): CircuitCable {
  return { ...ends, key: `${ends.from} ${ends.fromPort} ${ends.to} ${ends.toPort} implicit${via}` };
}

/** Joins each implicit input to the first implicit output of its name. */
export function implicitCables(nodes: ReadonlyMap<string, CircuitNode>): CircuitCable[] {
  const sources = new Map<string, string>();
  for (const { id, type } of nodes.values()) {
    for (const port in type.implicit?.outputs) if (!sources.has(port)) sources.set(port, id);
  }
  return [...nodes.values()].flatMap(({ id, type: { implicit }, params }) => {
    if (!implicit?.inputs || implicit.listens?.(params) === false) return [];
    return Object.keys(implicit.inputs).flatMap((port) => {
      const from = sources.get(port);
      return from ? implicitCable({ from, fromPort: port, to: id, toPort: port, amount: 1 }) : [];
    });
  });
}
