import { groupBy } from '../../../common/collections.ts';
import { isModular, type Netlist } from '../../dsp/netlist.ts';

/**
 * The Web Audio nodes that may be holding the NaN which these gave out. A filter or a delay keeps
 * one for good, and the engine sees it only where it enters the worklet, so that is all that feed
 * them, and all that those feed. Sources are left alone, as they hold nothing, and may be in mid-song.
 */
export function taintedBy({ nodes, cables }: Netlist, nodeIds: Iterable<string>): Set<string> {
  const mayHold = (id: string): boolean =>
    !isModular(nodes.get(id)) && nodes.get(id)?.type.family !== 'source';
  const between = [...cables.values()].filter(({ from, to }) => mayHold(from) && mayHold(to));
  const [arriving, leaving] = [groupBy(between, ({ to }) => to), groupBy(between, ({ from }) => from)];
  const tainted = new Set(nodeIds);
  for (const id of tainted) for (const { from } of arriving.get(id) ?? []) tainted.add(from);
  for (const id of tainted) for (const { to } of leaving.get(id) ?? []) tainted.add(to);
  return tainted;
}
