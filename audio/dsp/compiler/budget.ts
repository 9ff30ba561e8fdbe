// Refuses a patch that would take minutes to build or fill the memory, before that time and memory are spent.
import type { NetlistNode } from '../netlist.ts';

const MEGABYTE = 2 ** 20;

/** Each is far above what a computer could play in real time. */
const LIMITS = {
  operations: { most: 750_000, text: '750,000 operations in its recipes' },
  work: { most: 5_000_000, text: '5 million operations a sample, counting four voices as one' },
  bytes: { most: 1024 * MEGABYTE, text: '1 GB of memory for signals and delays' },
  audioNodes: { most: 30_000, text: '30,000 Web Audio nodes and cables, counting each voice' },
} as const;

type Resource = keyof typeof LIMITS;
export type Cost = Partial<Record<Resource, number>>;

/** The nodes of one type and voice count. */
interface Kind {
  readonly nodes: NetlistNode[];
  readonly spent: Record<Resource, number>;
  count: number;
}

/** Once so many of a kind have been weighed, the rest are taken to cost the same. */
const SAMPLE = 8;
const NAMED = 3;

const nothing = (): Record<Resource, number> => ({ operations: 0, work: 0, bytes: 0, audioNodes: 0 });

const estimate = ({ nodes, spent, count }: Kind, resource: Resource): number =>
  count < SAMPLE ? spent[resource] : (spent[resource] * nodes.length) / count;

function describe({ nodes }: Kind): string {
  const { type, voices } = nodes[0] as NetlistNode;
  const names = nodes.slice(0, NAMED).map(({ id }) => `"${id}"`);
  if (nodes.length > NAMED) names.push(`${(nodes.length - NAMED).toLocaleString('en-US')} more`);
  return `${names.join(', ')} (${type.type}${voices > 1 ? `, ${voices} voices` : ''})`;
}

/** A node sums all of its cables in one function, and a browser takes minutes to compile a longer one. */
const MOST_CABLES = 4000;

const refusal = (limit: string, culprits: string): RangeError =>
  new RangeError(`The patch is too large to play: it is over the limit of ${limit}. ${culprits}.`);

export function checkCablesInto(nodeId: string, count: number): void {
  if (count > MOST_CABLES) throw refusal('4,000 cables into one node', `The node is "${nodeId}"`);
}

export class Budget {
  /** By type, and then by voice count. */
  readonly #kinds = new Map<string, Kind[]>();
  readonly #total = nothing();

  constructor(nodes: Iterable<NetlistNode>) {
    for (const node of nodes) this.#kindOf(node).nodes.push(node);
  }

  /**
   * Shares a cost among the nodes that cause it.
   * @throws {RangeError} once the patch is over a limit, or is sure to get there.
   */
  spend(nodes: readonly NetlistNode[], cost: Cost): void {
    const resources = Object.keys(cost) as Resource[];
    for (const node of nodes) {
      const kind = this.#kindOf(node);
      for (const resource of resources) {
        this.#total[resource] -= estimate(kind, resource);
        kind.spent[resource] += (cost[resource] ?? 0) / nodes.length;
      }
      kind.count++;
      for (const resource of resources) this.#total[resource] += estimate(kind, resource);
    }
    for (const resource of resources)
      if (this.#total[resource] > LIMITS[resource].most) this.#refuse(resource);
  }

  #kindOf({ type, voices }: NetlistNode): Kind {
    const kinds = this.#kinds.get(type.type) ?? [];
    this.#kinds.set(type.type, kinds);
    kinds[voices] ??= { nodes: [], spent: nothing(), count: 0 };
    return kinds[voices];
  }

  #refuse(resource: Resource): never {
    const dearest = [...this.#kinds.values()]
      .flat()
      .sort((a, b) => estimate(b, resource) - estimate(a, resource))
      .filter((kind, place) => place === 0 || estimate(kind, resource) > this.#total[resource] / 10)
      .slice(0, NAMED);
    throw refusal(LIMITS[resource].text, `The dearest nodes are ${dearest.map(describe).join(' and ')}`);
  }
}
