import { groupBy } from '../../../common/collections.ts';
import type { Circuit, CircuitCable, CircuitNode } from '../../../graph/circuit.ts';
import { fileParams } from '../../../graph/files/named-files.ts';
import { stronglyConnected } from '../../../graph/loops.ts';
import { Budget } from '../../dsp/compiler/budget.ts';
import { QUANTUM } from '../../dsp/memory-map.ts';
import {
  channelsAt,
  isModular,
  keyOf,
  type Netlist,
  type NetlistCable,
  type NetlistNode,
} from '../../dsp/netlist.ts';
import type { DecodedAudio } from '../../host.ts';
import type { NodeType } from '../../node-type.ts';
import { alignLatency } from './latency.ts';
import { asPassThrough, PASS_THROUGH, type Route, shortenRoutes } from './routes.ts';

export type DraftNode = { -readonly [Key in keyof NetlistNode]: NetlistNode[Key] };
export type DraftCable = Omit<NetlistCable, 'key'>;

export interface NetlistSource {
  readonly nodes: Circuit<NodeType>['nodes'];
  readonly cables: readonly CircuitCable[];
}

export function makeNetlist(
  circuit: NetlistSource,
  sampleRate: number,
  audioOf: (nodeId: string) => DecodedAudio | undefined,
): Netlist {
  const { routes, shortcuts } = shortenRoutes(circuit.nodes, circuit.cables);
  const nodes = new Map<string, DraftNode>();
  const addNode = ({ id, type, params, voices }: Omit<CircuitNode<NodeType>, 'bypassed'>): string => {
    const channels = type.channels === 2 || type.widens?.(params) ? 2 : 1;
    nodes.set(id, { id, type, params, voices, audio: audioOf(id), channels, stage: 0 });
    return id;
  };
  for (const node of circuit.nodes.values()) if (!shortcuts.has(node.id)) addNode(asPassThrough(node));

  const late = delaysInLoops(nodes, routes);
  const drafts: DraftCable[] = [];
  for (const { from, fromPort, to, toPort, parts, delay } of routes) {
    const [source, target] = [nodes.get(from), nodes.get(to)];
    if (!source || !target) continue;
    const entersDelay = target.type.delays === toPort;
    const isLate = delay === 'quantum' || (entersDelay && late.has(to));
    const lag = isLate ? QUANTUM : Number(delay === 'sample' || (entersDelay && isModular(target)));
    const cable = { from, fromPort, to, toPort, parts, lag };
    // Only the worklet can hold a signal back, so a lag at a Web Audio node goes by way of a modular one.
    const relay = (id: string): string =>
      addNode({ id, type: PASS_THROUGH, params: {}, voices: source.voices });
    if (lag > 0 && !isModular(source)) {
      const id = keyOf(from, fromPort, 'send');
      if (!nodes.has(id)) drafts.push({ ...cable, to: relay(id), toPort: 'in', lag: 0, parts: [] });
      Object.assign(cable, { from: id, fromPort: 'out' });
    }
    if (lag > 0 && !isModular(target)) {
      const id = keyOf(from, fromPort, 'return');
      if (!nodes.has(id)) drafts.push({ ...cable, to: relay(id), toPort: 'in', parts: [] });
      Object.assign(cable, { from: id, fromPort: 'out', lag: 0 });
    }
    drafts.push(cable);
  }

  weighWebAudio(nodes, drafts);
  const aligned = alignLatency(nodes, drafts, sampleRate, addNode);
  countChannels(nodes, aligned.cables);
  assignStages(nodes, aligned.cables);
  const cables = new Map<string, NetlistCable>();
  for (const { from, fromPort, to, toPort, lag, parts } of aligned.cables) {
    const ends = keyOf(from, fromPort, to, toPort, lag);
    let key = ends;
    for (let repeat = 1; cables.has(key); repeat++) key = keyOf(ends, repeat);
    cables.set(key, { key, from, fromPort, to, toPort, lag, parts });
  }
  return { nodes, cables, shortcuts, late, latency: aligned.latency };
}

/** A delay or a convolver takes as much memory as a great many gains. */
const BUFFER_WEIGHT = 50;

/** The compiler weighs the modular nodes. In a browser, each cable to a Web Audio node is a gain of its own. */
function weighWebAudio(nodes: ReadonlyMap<string, NetlistNode>, cables: readonly DraftCable[]): void {
  const webAudio = [...nodes.values()].filter((node) => !isModular(node));
  if (webAudio.length === 0) return;
  const [budget, arriving] = [new Budget(webAudio), groupBy(cables, ({ to }) => to)];
  for (const node of webAudio) {
    const own = node.type.delays || fileParams(node.type, 'audio').length > 0 ? BUFFER_WEIGHT : 1;
    budget.spend([node], { audioNodes: node.voices * (own + (arriving.get(node.id)?.length ?? 0)) });
  }
}

/**
 * Browsers differ in what they make of a loop of AudioNodes, and Chromium adds a quantum to it. So
 * the loop is cut where it enters the delay, which then waits that much less.
 */
function delaysInLoops(nodes: ReadonlyMap<string, NetlistNode>, routes: readonly Route[]): Set<string> {
  const prompt = routes.filter(({ delay }) => delay !== 'quantum');
  const entering = prompt.filter(
    ({ to, toPort }) => nodes.get(to)?.type.delays === toPort && !isModular(nodes.get(to)),
  );
  const loops = stronglyConnected(entering.length > 0 ? prompt : []);
  return new Set(entering.filter(({ from, to }) => loops.get(from) === loops.get(to)).map(({ to }) => to));
}

/** Stereo spreads along the cables, through every node that has as many channels as it gets. */
function countChannels(nodes: ReadonlyMap<string, DraftNode>, cables: readonly DraftCable[]): void {
  const outgoing = groupBy(cables, ({ from }) => from);
  const stereo = [...nodes.values()].filter(({ channels }) => channels === 2);
  for (const source of stereo) {
    for (const { fromPort, to, toPort } of outgoing.get(source.id) ?? []) {
      const target = nodes.get(to);
      if (target?.type.channels !== 'input' || target.channels === 2) continue;
      if (channelsAt(source, fromPort) === 1 || !Object.hasOwn(target.type.inputs, toPort)) continue;
      target.channels = 2;
      stereo.push(target);
    }
  }
}

/** A signal that leaves the worklet can only come back, with no delay, to a later node of it. */
export function assignStages(nodes: ReadonlyMap<string, DraftNode>, cables: readonly DraftCable[]): void {
  const leaves = ({ from, to }: DraftCable): boolean =>
    isModular(nodes.get(from)) && !isModular(nodes.get(to));
  const prompt = cables.some(leaves) ? cables.filter(({ lag }) => lag < QUANTUM) : [];
  const ranks = stronglyConnected(prompt);
  const rankOf = (id: string): number => ranks.get(id) ?? -1;
  const stages = new Map<number, number>();
  for (const cable of prompt.toSorted((a, b) => rankOf(b.from) - rankOf(a.from))) {
    const stage = (stages.get(rankOf(cable.from)) ?? 0) + Number(leaves(cable));
    stages.set(rankOf(cable.to), Math.max(stage, stages.get(rankOf(cable.to)) ?? 0));
  }
  for (const node of nodes.values()) node.stage = stages.get(rankOf(node.id)) ?? 0;
}
