import type { Netlist, Unit } from '../netlist.ts';

/** Units of one voice count, fused into one function. */
export interface Fusion {
  readonly ids: string[];
  readonly voices: number;
  size: number;
}

/** One kernel, which runs for a whole quantum, or those of a loop, which take turns sample by sample. */
export interface Step<Kernel> {
  readonly stage: number;
  /** Steps of one level do not depend on each other. */
  readonly level: number;
  readonly kernels: readonly Kernel[];
  readonly lockstep: boolean;
}

export interface Weights {
  /** The operations of each unit that is heard or seen. */
  readonly sizes: ReadonlyMap<string, number>;
  /** The units that need all voices of an input done. */
  readonly crossing: ReadonlySet<string>;
}

// In operations. Small functions keep their values in registers, and are optimised sooner.
const LARGEST = 400;
const LARGEST_LOOP = 3000;
/** Where more than this many meet, as at a mixer, they are likely to be alike, and are left apart to be packed. */
const MOST_FUSED_SOURCES = 3;

interface Part extends Step<Fusion> {
  level: number;
  readonly crosses: boolean;
  readonly sources: Set<Part>;
  readonly readers: Set<Part>;
  /** The part that it has been fused into. */
  host?: Part;
}

/**
 * Fuses each unit or loop into the one that reads it, if only one does. That depends on its neighbours
 * alone, so an edit leaves the kernels far from it as they were, and like chains give like kernels.
 */
export function partition(
  order: readonly Unit[][],
  links: Netlist['links'],
  weights: Weights,
): Step<Fusion>[] {
  const parts = order.flatMap((loop) => partOf(loop, weights) ?? []);
  const byId = new Map(
    parts.flatMap((part) => part.kernels.flatMap(({ ids }) => ids.map((id) => [id, part] as const))),
  );
  for (const { from, to, lag } of links.values()) {
    const [source, reader] = [byId.get(from), byId.get(to)];
    if (!source || !reader || source === reader || lag > 1) continue;
    source.readers.add(reader);
    reader.sources.add(source);
  }

  for (const part of parts.toReversed()) {
    const [reader] = part.readers;
    if (!reader || part.readers.size > 1 || reader.crosses || reader.sources.size > MOST_FUSED_SOURCES)
      continue;
    const host = reader.host ?? reader;
    const [[own], [shared]] = [part.kernels, host.kernels];
    if (!own || own.voices !== shared?.voices || own.size + shared.size > LARGEST) continue;
    if (part.lockstep || host.lockstep || part.stage !== host.stage) continue;
    shared.ids.push(...own.ids);
    shared.size += own.size;
    part.host = host;
  }

  for (const part of parts) {
    const host = part.host ?? part;
    for (const source of part.sources) if (!source.host) host.level = Math.max(host.level, source.level + 1);
  }
  return parts.filter(({ host }) => !host).sort((a, b) => a.stage - b.stage || a.level - b.level);
}

function partOf(loop: readonly Unit[], { sizes, crossing }: Weights): Part | undefined {
  const units = loop.filter(({ id }) => sizes.has(id));
  const kernels: Fusion[] = [];
  for (const { id, voices } of units) {
    let last = kernels.at(-1);
    if (last?.voices !== voices || last.size > LARGEST_LOOP || crossing.has(id)) {
      last = { ids: [], voices, size: 0 };
      kernels.push(last);
    }
    last.ids.push(id);
    last.size += sizes.get(id) ?? 0;
  }
  const [first] = units;
  if (!first) return undefined;
  const crosses = first.voices > 1 && crossing.has(first.id);
  const lockstep = kernels.length > 1 || (crosses && loop.length > 1);
  return { stage: first.stage, level: 0, kernels, lockstep, crosses, sources: new Set(), readers: new Set() };
}
