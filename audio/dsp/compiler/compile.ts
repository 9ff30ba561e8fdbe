import { playedBufferOf } from '../builder/expand.ts';
import type { Expansion } from '../builder/expansion.ts';
import { Tables } from '../builder/tables.ts';
import { allVoices, bufferOf, buffersOf, ownVoice } from '../builder/wiring.ts';
import * as ir from '../ir.ts';
import { isModular, keyOf, type Netlist, type NetlistNode } from '../netlist.ts';
import { type Batch, batchSteps } from './batches.ts';
import { type Cluster, checksOf, Templates, writeTo } from './cluster.ts';
import { type ClusterGroup, Clusters, type OutputRef } from './clusters.ts';
import { planSleep } from './sleep.ts';
import { linkSteps } from './steps.ts';

/** An output that passes between the worklet and the context's other nodes: a buffer for each channel. */
export interface Crossing {
  readonly node: NetlistNode;
  readonly port: string;
  readonly buffers: readonly ir.Region[];
}

/** The modular part of a netlist, ready to be given addresses and encoded. */
export interface Program {
  readonly netlist: Netlist;
  readonly batches: readonly Batch[];
  /** The clusters that have a step which runs. */
  readonly clusters: readonly Cluster[];
  readonly stageCount: number;
  readonly imports: readonly Crossing[];
  readonly exports: readonly Crossing[];
  /** The buffers that are copied at the end of each quantum, for the cables that are that late. */
  readonly late: readonly ir.Region[];
  /** The left and the right of all that is played. */
  readonly master: readonly ir.Region[];
  /** The outputs that are probed, by node and output. */
  readonly probed: ReadonlyMap<string, ir.Region>;
  readonly expansions: ReadonlyMap<string, Expansion>;
  /** By node: why its recipe failed. It is silent. */
  readonly errors: ReadonlyMap<string, string>;
}

/** No node has an empty id. */
const MASTER = [0, 1].map((channel) => bufferOf({ id: '', voices: 1 }, 'out', channel));

/** The types of the simplest patches, which cost next to nothing even without the optimizer. */
const SIMPLE_TYPES = new Set(['vco', 'lfo', 'scope', 'output']);

/** Compiles one netlist after another, and does again only what differs from the last. */
export class Compiler {
  readonly #tables = new Tables();
  readonly #templates: Templates;
  readonly #clusters: Clusters;
  /** Whether the work that only displays need is kept. */
  readonly #live: boolean;

  constructor(sampleRate: number, live: boolean, templates = new Templates()) {
    this.#clusters = new Clusters(sampleRate, this.#tables, templates);
    this.#templates = templates;
    this.#live = live;
  }

  /** Fetches the optimizer, unless the netlist can do without. Call it before `compile`. */
  async load({ nodes }: Netlist): Promise<void> {
    const templates = this.#templates;
    if (
      !templates.optimizer &&
      [...nodes.values()].some((node) => isModular(node) && !SIMPLE_TYPES.has(node.type.type))
    )
      templates.optimizer = (await import('./optimizer/index.ts')).optimizer;
  }

  /** The `probed` outputs are worked out even if nothing hears them. */
  compile(netlist: Netlist, probed: readonly OutputRef[] = []): Program {
    this.#tables.retain(netlist.nodes);
    const groups = this.#clusters.of(netlist, probed);
    const lastStage = groups.at(-1)?.stage ?? 0;
    groups.push({ clusters: [this.#mixDown(groups)], lockstep: false, stage: lastStage });
    const all = groups.flatMap(({ clusters }) => clusters);
    this.#templates.retain(all);

    const { inwards, outwards } = crossingsOf(netlist);
    const probes = probed.flatMap(({ node: id, port }) => {
      const node = netlist.nodes.get(id);
      return node && isModular(node) ? [[keyOf(id, port), bufferOf(node, port, 0)] as const] : [];
    });
    const taken = [
      ...MASTER,
      ...outwards.flatMap(({ buffers }) => buffers),
      ...probes.map(([, buffer]) => buffer),
    ];
    const { steps, late, imported } = linkSteps(groups, taken, this.#live);
    planSleep(steps);
    return {
      netlist,
      batches: batchSteps(steps),
      clusters: [...new Set(steps.map(({ cluster }) => cluster))],
      stageCount: lastStage + 1,
      imports: inwards.filter(({ buffers }) => buffers.some(({ key }) => imported.has(key))),
      exports: outwards,
      late,
      master: MASTER,
      probed: new Map(probes),
      expansions: new Map(all.flatMap(({ expansions }) => [...expansions])),
      errors: new Map(all.flatMap(({ errors }) => [...errors])),
    };
  }

  /** The sum of all that recipes play, within full scale. */
  #mixDown(groups: readonly ClusterGroup[]): Cluster {
    const players = groups.flatMap(({ clusters }) =>
      clusters.flatMap(({ nodes, expansions }) =>
        nodes.flatMap((node) => expansions.get(node.id)?.played.map((_, index) => ({ node, index })) ?? []),
      ),
    );
    const roots = MASTER.flatMap((buffer, channel) => {
      const played = players.map(({ node, index }) => playedBufferOf(node, index, channel));
      const sum = ir.sum(
        played.map((each) => ir.raise(each.voices === 1 ? ownVoice(each) : allVoices(each), ir.Tier.audio)),
      );
      const clipped = ir.min(ir.max(sum, -1), 1);
      return [writeTo(buffer, clipped), ...checksOf(clipped)];
    });
    const fitted = this.#templates.fit('', roots, [], { voices: 1, role: 'other', lockstep: false });
    return { ...fitted, nodes: [], cells: [], late: [], expansions: new Map(), errors: new Map() };
  }
}

/** The outputs that have a cable to a node of the other kind. */
function crossingsOf({ nodes, cables }: Netlist): Record<'inwards' | 'outwards', Crossing[]> {
  const crossings = new Map<string, Crossing>();
  for (const { from, fromPort: port, to } of cables.values()) {
    const node = nodes.get(from);
    if (!node || isModular(node) === isModular(nodes.get(to))) continue;
    crossings.set(keyOf(from, port), { node, port, buffers: buffersOf(node, port) });
  }
  const all = [...crossings.values()];
  return {
    inwards: all.filter(({ node }) => !isModular(node)),
    outwards: all.filter(({ node }) => isModular(node)),
  };
}
