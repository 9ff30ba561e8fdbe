// Delay compensation: where paths of sound meet, the quicker ones are held back to match the slowest.
import { groupBy } from '../../../common/collections.ts';
import { stronglyConnected } from '../../../graph/loops.ts';
import { defineNode, type NodeType } from '../../define-node.ts';
import { keyOf, type NetlistNode } from '../../dsp/netlist.ts';
import type { DraftCable } from './make-netlist.ts';

const HOLD_BACK = defineNode({
  type: 'hold-back',
  family: 'structure',
  help: 'Delays a path to match the latency of one beside it.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: { frames: { default: 1, min: 1, max: 2 ** 20, fixed: true } },
  modular({ in: input, frames }, dsp) {
    const line = dsp.delayLine(frames);
    line.write(input);
    return { out: line.read(frames, 'none') };
  },
});

/** A latency that is no sensible number of frames counts as none. */
export function latencyOf(
  { type, params }: Pick<NetlistNode, 'type' | 'params'>,
  sampleRate: number,
): number {
  const frames = Math.round(type.latency?.({ params, sampleRate }) ?? 0);
  return frames > 0 && frames <= 2 ** 20 ? frames : 0;
}

/** A node that sends its sound to the speakers, where all such meet. */
const isEnd = ({ family, outputs }: NodeType): boolean =>
  family === 'mix' && Object.keys(outputs).length === 0;

/** Gives the cables with the delays that they need, which `addNode` adds, and the frames by which the whole is late. */
export function alignLatency(
  nodes: ReadonlyMap<string, NetlistNode>,
  cables: readonly DraftCable[],
  sampleRate: number,
  addNode: (node: Pick<NetlistNode, 'id' | 'type' | 'params' | 'voices'>) => string,
): { cables: readonly DraftCable[]; latency: number } {
  if (![...nodes.values()].some((node) => latencyOf(node, sampleRate) > 0)) return { cables, latency: 0 };
  const nodeOf = (id: string): NetlistNode => nodes.get(id) as NetlistNode;
  const isSound = ({ from, fromPort, to, toPort }: DraftCable): boolean =>
    nodeOf(from).type.outputs[fromPort] === 'audio' && nodeOf(to).type.inputs[toPort] === 'audio';
  const ranks = stronglyConnected(cables.filter(isSound));
  const rankOf = (id: string): number => ranks.get(id) ?? -1;
  // A delay within a loop would change its pitch or its rhythm, so all nodes of a loop count as one.
  const forward = new Set(
    cables.filter((cable) => isSound(cable) && rankOf(cable.from) !== rankOf(cable.to)),
  );
  const meetingOf = ({ to }: DraftCable): number => (isEnd(nodeOf(to).type) ? -1 : rankOf(to));

  const arrivals = new Map<number, number>();
  const leavesAt = (id: string): number =>
    (arrivals.get(rankOf(id)) ?? 0) + latencyOf(nodeOf(id), sampleRate);
  for (const [meeting, arriving] of [...groupBy(forward, meetingOf)].sort(([a], [b]) => b - a))
    arrivals.set(
      meeting,
      arriving.reduce((latest, { from }) => Math.max(latest, leavesAt(from)), 0),
    );

  const aligned = cables.flatMap((cable): DraftCable[] => {
    const { from, fromPort } = cable;
    const frames = forward.has(cable) ? (arrivals.get(meetingOf(cable)) ?? 0) - leavesAt(from) : 0;
    if (frames === 0) return [cable];
    const id = keyOf(from, fromPort, 'held back', frames);
    const onward = { ...cable, from: id, fromPort: 'out' };
    if (nodes.has(id)) return [onward];
    addNode({ id, type: HOLD_BACK, params: { frames }, voices: nodeOf(from).voices });
    return [{ from, fromPort, to: id, toPort: 'in', lag: 0, parts: [] }, onward];
  });
  return { cables: aligned, latency: arrivals.get(-1) ?? 0 };
}
