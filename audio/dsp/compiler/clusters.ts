import { groupBy } from '../../../common/collections.ts';
import { stronglyConnected } from '../../../graph/loops.ts';
import { isPortParam } from '../../../graph/node-spec.ts';
import type { Expansion } from '../builder/expansion.ts';
import { fits, type Tables } from '../builder/tables.ts';
import { type Arrival, VoicesCross, Wiring } from '../builder/wiring.ts';
import { QUANTUM } from '../memory-map.ts';
import { isModular, type Netlist, type NetlistCable, type NetlistNode } from '../netlist.ts';
import { Budget, checkCablesInto } from './budget.ts';
import { buildCluster, type Cluster, type Templates } from './cluster.ts';

/** A loop of more nodes would be one function that is slow to optimise. */
const LARGEST_FUSED_LOOP = 300;

/** One cluster, or those of a loop that cannot be fused, which take turns frame by frame. */
export interface ClusterGroup {
  readonly clusters: readonly Cluster[];
  readonly lockstep: boolean;
  readonly stage: number;
}

export interface OutputRef {
  readonly node: string;
  readonly port: string;
}

interface Cached {
  /**
   * Every fact about its cables that its recipes could have depended on. While they are the same, it is not
   * built again.
   */
  readonly wiring: readonly unknown[];
  readonly clusters: readonly Cluster[];
  readonly lockstep: boolean;
}

/** The modular nodes in an order in which they can run, with those of a loop in one list. */
function runningOrder(nodes: readonly NetlistNode[], cables: readonly NetlistCable[]): NetlistNode[][] {
  const rank = (maxLag: number): Map<string, number> =>
    stronglyConnected(
      cables.filter(({ lag }) => lag <= maxLag).map(({ from, to }) => ({ from: to, to: from })),
    );
  const loops = rank(1);
  const within = cables.some(({ lag }) => lag === 1) ? rank(0) : loops;
  const ranked = nodes.map((node, index) => ({
    node,
    loop: loops.get(node.id) ?? -1 - index,
    place: within.get(node.id) ?? -1,
  }));
  ranked.sort((a, b) => a.node.stage - b.node.stage || a.loop - b.loop || a.place - b.place);
  return [...groupBy(ranked, ({ loop }) => loop).values()].map((loop) => loop.map(({ node }) => node));
}

/** Whether running a node's recipe again would give the same. */
function stillHolds(
  was: NetlistNode,
  now: NetlistNode | undefined,
  { reads, decisions, tables }: Expansion,
  hasFailed: boolean,
): boolean {
  if (now?.type !== was.type || now.audio !== was.audio || now.voices !== was.voices) return false;
  if (now.channels !== was.channels || now.was !== was.was) return false;
  const { params } = now;
  if (params === was.params) return true;
  for (const name of reads) {
    if (params[name] !== was.params[name] && (hasFailed || !isPortParam(now.type.params[name]))) return false;
  }
  try {
    return (
      decisions.every((holds) => holds(params)) &&
      tables.every(({ contents, region }) => fits(contents(params), region))
    );
  } catch {
    // The recipe will meet the same error, and it is then shown on the node.
    return false;
  }
}

/** Keeps each cluster from one netlist to the next, so that an edit expands only the nodes that it touches. */
export class Clusters {
  readonly #templates: Templates;
  readonly #sampleRate: number;
  readonly #tables: Tables;
  /** By the id of the first node. */
  #cache = new Map<string, Cached>();

  constructor(sampleRate: number, tables: Tables, templates: Templates) {
    this.#templates = templates;
    this.#sampleRate = sampleRate;
    this.#tables = tables;
  }

  of({ nodes, cables }: Netlist, probed: readonly OutputRef[]): ClusterGroup[] {
    const all = [...cables.values()];
    const arrivals = groupBy(
      all.map((cable): Arrival => ({ cable, source: nodes.get(cable.from) as NetlistNode })),
      ({ cable }) => cable.to,
    );
    for (const [id, { length }] of arrivals) checkCablesInto(id, length);
    const probes = probed.map(({ node, port }) => ({ from: node, fromPort: port, to: '', lag: 0 }));
    const departures = groupBy([...all, ...probes], ({ from }) => from);
    const timed = new Map<string, Expansion>();
    const isTimed = (id: string, output: string): boolean => timed.get(id)?.timings.has(output) ?? false;

    const describe = (loop: readonly NetlistNode[]): unknown[] => {
      const facts: unknown[] = [];
      for (const { id } of loop) {
        let isLoop = loop.length > 1;
        facts.push(id);
        for (const { cable, source } of arrivals.get(id) ?? []) {
          facts.push(
            cable.key,
            source.voices,
            source.channels,
            source.type.type,
            isTimed(source.id, cable.fromPort),
          );
          isLoop ||= source.id === id;
        }
        const leaving = departures.get(id) ?? [];
        for (const output in nodes.get(id)?.type.outputs)
          facts.push(leaving.some(({ fromPort }) => fromPort === output));
        // In a loop it also matters which outputs go to its own nodes alone.
        for (const { fromPort, to, lag } of isLoop ? leaving : []) facts.push(fromPort, to, lag);
      }
      return facts;
    };

    const build = (members: readonly NetlistNode[], lockstep: boolean): Cluster => {
      const fused = new Set(lockstep ? [] : members.map(({ id }) => id));
      return buildCluster(members, {
        sampleRate: this.#sampleRate,
        tables: this.#tables,
        templates: this.#templates,
        wiring: new Wiring(arrivals, fused),
        lockstep,
        isTimed,
        isTaken: ({ id }, output) =>
          departures
            .get(id)
            ?.some(({ fromPort, to, lag }) => fromPort === output && (lag === QUANTUM || !fused.has(to))) ??
          false,
      });
    };

    const buildLoop = (loop: readonly NetlistNode[]): Omit<Cached, 'wiring'> => {
      try {
        const isEven = loop.every(({ voices }) => voices === loop[0]?.voices);
        if (isEven && loop.length <= LARGEST_FUSED_LOOP)
          return { clusters: [build(loop, false)], lockstep: false };
      } catch (error) {
        if (!(error instanceof VoicesCross)) throw error;
      }
      return { clusters: loop.map((node) => build([node], true)), lockstep: true };
    };

    const isCurrent = ({ nodes: members, expansions, errors }: Cluster): boolean =>
      members.every((was) =>
        stillHolds(was, nodes.get(was.id), expansions.get(was.id) as Expansion, errors.has(was.id)),
      );

    const [cache, budget] = [new Map<string, Cached>(), new Budget(nodes.values())];
    const groups = runningOrder([...nodes.values()].filter(isModular), all).map((loop): ClusterGroup => {
      const { id, stage } = loop[0] as NetlistNode;
      const [wiring, known] = [describe(loop), this.#cache.get(id)];
      const isWiredAlike =
        known?.wiring.length === wiring.length && wiring.every((fact, at) => fact === known.wiring[at]);
      const entry = isWiredAlike && known.clusters.every(isCurrent) ? known : { ...buildLoop(loop), wiring };
      cache.set(id, entry);
      for (const { nodes: members, cost } of entry.clusters) budget.spend(members, cost);
      for (const { expansions } of entry.lockstep ? [] : entry.clusters)
        for (const [node, expansion] of expansions)
          if (expansion.timings.size > 0) timed.set(node, expansion);
      return { clusters: entry.clusters, lockstep: entry.lockstep, stage };
    });
    this.#cache = cache;
    return groups;
  }
}
