import { groupBy } from '../../../graph/collections.ts';
import { stronglyConnected } from '../../../graph/loops.ts';
import { hashText } from '../builder/noise.ts';
import { isModular, type Netlist, type Unit } from '../netlist.ts';

/**
 * The modular units in an order in which they can run, with those of a loop in one list. Each chain
 * stays together, so that most cables end up inside a kernel.
 */
export function runningOrder({ units, links }: Netlist): Unit[][] {
  const modular = [...units.values()].filter(isModular);
  const rank = (maxLag: number): Map<string, number> => {
    const near = [...links.values()].filter(({ lag }) => lag <= maxLag);
    const heard = new Set(near.map(({ from }) => from));
    const ends = modular.filter(({ id }) => !heard.has(id));
    const starts = [...ends, ...modular].map(({ id }) => ({ from: id, to: id }));
    return stronglyConnected([...starts, ...near.map(({ from, to }) => ({ from: to, to: from }))]);
  };
  const [loops, within] = [rank(1), rank(0)];
  const by = (ranks: Map<string, number>, a: Unit, b: Unit): number =>
    (ranks.get(a.id) ?? 0) - (ranks.get(b.id) ?? 0);
  modular.sort((a, b) => a.stage - b.stage || by(loops, a, b) || by(within, a, b));
  return [...groupBy(modular, ({ id }) => loops.get(id)).values()];
}

/** Units of one voice count, fused into one function. */
export interface Fusion {
  readonly units: Unit[];
  readonly voices: number;
  size: number;
}

/** One kernel, which runs for a whole quantum, or those of a loop, which take turns sample by sample. */
export interface Step<Kernel> {
  readonly stage: number;
  readonly kernels: Kernel[];
  readonly lockstep: boolean;
}

// In operations. Small functions keep their values in registers, and are optimised sooner.
const SMALL = 120;
const LARGE = 400;
const LARGEST_LOOP = 3000;

/** Cutting by name and not by count leaves the kernels far from an edit as they were. */
const isCutAt = ({ id }: Unit, size: number): boolean =>
  size > LARGE || (size > SMALL && hashText(id) % 3 === 0);

/** `sizes` has the units that are heard or seen. `crossing` has those that need all voices of an input done. */
export function partition(
  order: readonly Unit[][],
  sizes: ReadonlyMap<string, number>,
  crossing: ReadonlySet<string>,
): Step<Fusion>[] {
  const steps: Step<Fusion>[] = [];
  for (const loop of order) {
    const kernels: Fusion[] = [];
    for (const unit of loop.filter(({ id }) => sizes.has(id))) {
      let last = kernels.at(-1);
      if (last?.voices !== unit.voices || last.size > LARGEST_LOOP || crossing.has(unit.id)) {
        last = { units: [], voices: unit.voices, size: 0 };
        kernels.push(last);
      }
      last.units.push(unit);
      last.size += sizes.get(unit.id) ?? 0;
    }

    const [kernel] = kernels;
    const first = kernel?.units[0];
    if (!kernel || !first) continue;
    const crosses = crossing.has(first.id);
    const lockstep = kernels.length > 1 || (crosses && first.voices > 1 && loop.length > 1);
    const before = steps.at(-1);
    const open = before?.stage === first.stage && !before.lockstep ? before.kernels[0] : undefined;
    if (
      open?.voices === kernel.voices &&
      !lockstep &&
      !(crosses && first.voices > 1) &&
      !isCutAt(first, open.size)
    ) {
      open.units.push(...kernel.units);
      open.size += kernel.size;
    } else steps.push({ stage: first.stage, kernels, lockstep });
  }
  return steps;
}
