import { groupBy } from '../../../common/collections.ts';
import { stronglyConnected } from '../../../graph/loops.ts';
import { isModular, type Netlist, type Unit } from '../netlist.ts';

/** The modular units in an order in which they can run, with those of a loop in one list. */
export function runningOrder({ units, links }: Netlist): Unit[][] {
  const modular = [...units.values()].filter(isModular);
  const rank = (maxLag: number): Map<string, number> => {
    const near = [...links.values()].filter(({ lag }) => lag <= maxLag);
    const starts = modular.map(({ id }) => ({ from: id, to: id }));
    return stronglyConnected([...starts, ...near.map(({ from, to }) => ({ from: to, to: from }))]);
  };
  const [loops, within] = [rank(1), rank(0)];
  const by = (ranks: Map<string, number>, a: Unit, b: Unit): number =>
    (ranks.get(a.id) ?? 0) - (ranks.get(b.id) ?? 0);
  modular.sort((a, b) => a.stage - b.stage || by(loops, a, b) || by(within, a, b));
  return [...groupBy(modular, ({ id }) => loops.get(id)).values()];
}
