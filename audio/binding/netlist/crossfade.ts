import { keyOf, type Netlist } from '../../dsp/netlist.ts';
import { canFade } from './can-fade.ts';
import { assignStages, type DraftNode } from './make-netlist.ts';

/** The next netlist with the old forms of its reshaped nodes beside the new, as they stand when a crossfade starts. */
export interface Crossfade {
  readonly netlist: Netlist;
  /** The ids of the old forms by those of their nodes, and the keys of their cables by the keys that those had. */
  readonly ids: ReadonlyMap<string, string>;
  readonly keys: ReadonlyMap<string, string>;
  /** The cables from the new forms that are silent until the fade. */
  readonly muted: ReadonlySet<string>;
}

/** Old forms hear old forms, so that a whole chain which changes at once fades only where it ends. */
export function planCrossfade(before: Netlist, next: Netlist, reshaped: ReadonlySet<string>): Crossfade {
  const nodes = new Map<string, DraftNode>([...next.nodes].map(([id, node]) => [id, { ...node }]));
  const [ids, keys, muted] = [new Map<string, string>(), new Map<string, string>(), new Set<string>()];
  const late = new Set(next.late);
  for (const was of reshaped) {
    const [node, id] = [before.nodes.get(was), keyOf(was, 'old form')];
    if (!node || Object.keys(node.type.outputs).length === 0) continue;
    ids.set(was, id);
    nodes.set(id, { ...node, id, was });
    if (before.late.has(was)) late.add(id);
  }

  const cables = new Map(next.cables);
  for (const cable of before.cables.values()) {
    const { from, to } = cable;
    const isKept = ids.has(to)
      ? next.nodes.has(from)
      : ids.has(from) && next.nodes.has(to) && canFade(cable, before);
    if (!isKept) continue;
    const key = keyOf(cable.key, 'old form');
    keys.set(cable.key, key);
    cables.set(key, { ...cable, key, from: ids.get(from) ?? from, to: ids.get(to) ?? to });
  }
  for (const cable of next.cables.values())
    if (ids.has(cable.from) && !ids.has(cable.to) && canFade(cable, next)) muted.add(cable.key);
  assignStages(nodes, [...cables.values()]);
  return { netlist: { ...next, nodes, cables, late }, ids, keys, muted };
}
