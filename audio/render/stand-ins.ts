// Where there is no browser, recipes stand in for the Web Audio types that have one.
import { buildCircuit } from '../../graph/circuit.ts';
import type { Patch } from '../../graph/patch.ts';
import { QUANTUM } from '../dsp/memory-map.ts';
import { isModular, type Netlist, type NetlistNode } from '../dsp/netlist.ts';
import { hasBrowser } from '../hosts/native.ts';
import type { NodeType, Status } from '../node-type.ts';

/** In a browser a Web Audio type is a real Web Audio node, unless it is a display, which a render does not show. */
const needsContext = ({ engine, standIn, family }: NodeType): boolean =>
  engine === 'web-audio' && !(standIn && (family === 'display' || !hasBrowser()));

export const playsDirectly = (patch: Patch<NodeType>): boolean =>
  [...buildCircuit(patch).nodes.values()].every(({ type, bypassed }) => bypassed || !needsContext(type));

/** The netlist as one stage of modular nodes, as far as its types have stand-ins. `warn` hears of what those leave out. */
export async function withStandIns(
  netlist: Netlist,
  warn: (nodeId: string, status: Status) => void,
): Promise<Netlist> {
  const types = new Set([...netlist.nodes.values()].map(({ type }) => type));
  const loaded = await Promise.all([...types].map(async (type) => [type, await type.standIn?.()] as const));
  const standIns = new Map(loaded);
  const replace = (node: NetlistNode): NetlistNode => {
    const standIn = isModular(node) ? undefined : standIns.get(node.type);
    if (!standIn) return { ...node, stage: 0 };
    const text = standIn.warning?.(node.params);
    if (text) warn(node.id, { kind: 'warning', text });
    const type = { ...node.type, engine: 'modular', modular: standIn.modular } as NodeType;
    return {
      ...node,
      type,
      stage: 0,
      params: { ...node.params, lateness: netlist.late.has(node.id) ? QUANTUM : 0 },
    };
  };
  return { ...netlist, nodes: new Map([...netlist.nodes].map(([id, node]) => [id, replace(node)])) };
}
