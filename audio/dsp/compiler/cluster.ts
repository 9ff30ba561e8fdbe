import { messageOf } from '../../../common/errors.ts';
import type { Surroundings } from '../builder/builder.ts';
import { expand, type Outflow, silentOutflows } from '../builder/expand.ts';
import { Expansion } from '../builder/expansion.ts';
import { type Cell, VoicesCross } from '../builder/wiring.ts';
import { constantOf, type Op, op, type Region } from '../ir.ts';
import { FIRST_FRAME, groupsOf } from '../memory-map.ts';
import { keyOf, type NetlistNode } from '../netlist.ts';
import { numberValues } from './analysis/number.ts';
import type { Cost } from './budget.ts';
import type { Optimizer } from './optimizer/index.ts';
import type { Role } from './routine.ts';
import { makeTemplate, type Template, type TemplateOptions } from './template.ts';

/** What is compiled together: one node, or the nodes of a loop. */
export interface Cluster {
  readonly nodes: readonly NetlistNode[];
  readonly template: Template;
  /** The memory that its kernels work on. A region's index here is its slot. */
  readonly regions: readonly Region[];
  readonly cost: Cost;
  readonly cells: readonly Cell[];
  /** The buffers that it reads a quantum late. */
  readonly late: readonly Region[];
  readonly expansions: ReadonlyMap<string, Expansion>;
  /** By node: why its recipe failed. It is silent. */
  readonly errors: ReadonlyMap<string, string>;
}

export interface ClusterOptions extends Surroundings {
  readonly templates: Templates;
  readonly lockstep: boolean;
  /** Whether anything outside the cluster takes this output. */
  isTaken(node: NetlistNode, output: string): boolean;
}

/** Makes each template once, and keeps it for as long as a cluster uses it. */
export class Templates {
  /** For those that are made from now on. */
  optimizer: Optimizer | undefined;
  readonly #byKey = new Map<string, Template>();
  readonly #ids = new WeakMap<Template, number>();
  #count = 0;

  /** Numbers the operations, and gives their template with the memory for each of its slots. */
  fit(
    owner: string,
    heard: readonly Op[],
    shown: readonly Op[],
    options: TemplateOptions,
  ): Pick<Cluster, 'template' | 'regions' | 'cost'> {
    const listing = numberValues(heard, shown);
    const key = keyOf(options.voices, options.role, Number(options.lockstep), listing.key);
    let template = this.#byKey.get(key);
    if (!template) {
      template = makeTemplate(listing, options, this.optimizer);
      this.#byKey.set(key, template);
      this.#ids.set(template, this.#count++);
    }
    const scratchKey = keyOf(owner, 'scratch', this.#ids.get(template) ?? 0);
    const scratch = { key: scratchKey, kind: 'scratch', bytes: template.scratchBytes, voices: 1 } as const;
    const [regions, operations] = [[...listing.regions, scratch], listing.ops.length];
    // Tables are samples and the like, which the file's own size limits.
    const bytes = regions.reduce((sum, { kind, bytes }) => sum + (kind === 'table' ? 0 : bytes), 0);
    return { template, regions, cost: { operations, work: operations * groupsOf(options.voices), bytes } };
  }

  retain(clusters: readonly Cluster[]): void {
    const used = new Set(clusters.map(({ template }) => template));
    for (const [key, template] of this.#byKey) if (!used.has(template)) this.#byKey.delete(key);
  }
}

export const writeTo = (buffer: Region, value: Op): Op =>
  op('write', [value], { region: buffer, value: FIRST_FRAME });

/** Keeps NaN and infinity from spreading to other nodes. */
export const checksOf = (value: Op): Op[] =>
  Number.isFinite(Math.fround(constantOf(value) ?? Number.NaN)) ? [] : [op('check', [value])];

function roleOf([node, another]: readonly NetlistNode[], { wiring }: Surroundings): Role {
  if (!node || another) return 'other';
  const { family, inputs } = node.type;
  if (family !== 'source') return family === 'filter' || family === 'effect' ? 'filter' : 'other';
  const isStruck = Object.keys(inputs).some(
    (port) => inputs[port] === 'gate' && wiring.sources(node, port).length > 0,
  );
  return isStruck ? 'struck source' : 'source';
}

/**
 * Runs the nodes' recipes, in their order.
 * @throws {VoicesCross} if the nodes cannot be one cluster.
 */
export function buildCluster(nodes: readonly NetlistNode[], options: ClusterOptions): Cluster {
  const { wiring, templates, lockstep, isTaken } = options;
  const [expansions, errors] = [new Map<string, Expansion>(), new Map<string, string>()];
  const [heard, shown]: [Op[], Op[]] = [[], []];
  const isTimed: Surroundings['isTimed'] = (id, output) =>
    expansions.get(id)?.timings.has(output) ?? options.isTimed(id, output);

  for (const node of nodes) {
    let expansion = new Expansion();
    let outflows: Outflow[];
    try {
      outflows = expand(node, expansion, { ...options, isTimed });
    } catch (error) {
      if (error instanceof VoicesCross) throw error;
      errors.set(node.id, messageOf(error));
      outflows = silentOutflows(node);
      expansion = new Expansion();
      // A change to any parameter may mend it.
      for (const name in node.params) expansion.reads.add(name);
    }
    expansions.set(node.id, expansion);
    for (const { output, buffer, value } of outflows) {
      wiring.supply(buffer, value);
      const leaves = output === undefined || isTaken(node, output);
      if (leaves) heard.push(writeTo(buffer, value));
      // In a loop every output is checked: the next node might turn a NaN into a number, and leave this node's
      // state broken for good.
      if (leaves || nodes.length > 1) heard.push(...checksOf(value));
    }
    const { events, traces, readings } = expansion;
    heard.push(...events.flatMap(({ records }) => records.writer ?? []));
    shown.push(
      ...[...traces.map(({ records }) => records), ...readings.map(({ region }) => region)].flatMap(
        ({ writer }) => writer ?? [],
      ),
    );
  }

  const { id, voices } = nodes[0] as NetlistNode;
  return {
    ...templates.fit(id, heard, shown, { voices, role: roleOf(nodes, options), lockstep }),
    nodes,
    cells: [...wiring.cells.values()],
    late: wiring.late,
    expansions,
    errors,
  };
}
