// A lane has no level of its own. Its fader is a node further along its cables.
import type { NodeType } from '../../../audio/define-node.ts';
import { groupBy } from '../../../common/collections.ts';
import type { PatchNode } from '../../../graph/node.ts';
import { isNumberParam } from '../../../graph/node-spec.ts';
import type { Patch } from '../../../graph/patch.ts';

/** Room for an instrument and a few effects. It bounds the search in a large patch. */
const MOST_NODES = 24;

export interface Chain {
  readonly fader: PatchNode<NodeType>;
  /** The ids of the nodes from the lane up to its fader, and of both. */
  readonly ids: ReadonlySet<string>;
}

const isFader = ({ spec: { params } }: PatchNode): boolean =>
  params.level !== undefined && isNumberParam(params.level) && params.level.unit === 'dB' && 'pan' in params;

function chainOf(patch: Patch<NodeType>, lane: PatchNode): Chain | undefined {
  const ids = new Set([lane.id]);
  for (const id of ids) {
    const node = patch.node(id);
    if (node && isFader(node)) return { fader: node, ids: leadingTo(patch, id, ids) };
    for (const { from, to } of patch.cablesOf(id))
      if (from.node === id && ids.size < MOST_NODES) ids.add(to.node);
  }
  return undefined;
}

function leadingTo(patch: Patch<NodeType>, last: string, among: ReadonlySet<string>): Set<string> {
  const ids = new Set([last]);
  for (const id of ids) {
    for (const { from, to } of patch.cablesOf(id))
      if (to.node === id && among.has(from.node)) ids.add(from.node);
  }
  return ids;
}

/** By the id of a track. A fader that several tracks share belongs to none. */
export function chainsOf(patch: Patch<NodeType>, lanes: readonly PatchNode[]): Map<string, Chain> {
  const found = lanes.flatMap((lane) => {
    const chain = lane.spec.songRole !== 'curve' && chainOf(patch, lane);
    return chain ? [[lane.id, chain] as const] : [];
  });
  const sharers = groupBy(found, ([, { fader }]) => fader.id);
  return new Map(found.filter(([, { fader }]) => sharers.get(fader.id)?.length === 1));
}
