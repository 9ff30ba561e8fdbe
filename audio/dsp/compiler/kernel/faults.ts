// Finds NaN and infinity in a kernel's outputs, with one test after the loop.
import { add, constant, type Op, op, sub } from '../../ir.ts';
import type { Section } from '../analysis/split.ts';
import type { Work } from './schedule.ts';

/** Their result is not finite if one of their arguments is not. */
const CONTAGIOUS = new Set<Op['code']>(['add', 'sub', 'mul', 'neg']);
/** More states than this are not looked through, as each takes a pass over the section. */
const MOST_STATES = 8;

/** A state that stays NaN or infinite for good once `value` has been, as those of a linear filter do. */
export function stateInfectedBy(value: Op, section: Section): Op | undefined {
  const infectedBy = (source: Op): boolean[] => {
    const infected: boolean[] = [];
    for (const each of section.ops)
      infected.push(
        each === source || (CONTAGIOUS.has(each.code) && each.args.some(({ id }) => infected[id])),
      );
    return infected;
  };
  const updates = section.all('update');
  if (updates.length === 0 || updates.length > MOST_STATES) return undefined;
  const byValue = infectedBy(value);
  return updates.find(
    ({ args: [next, state] }) =>
      next && state && !state.wide && byValue[next.id] && infectedBy(state)[value.id],
  )?.args[1];
}

/**
 * A sum is finite only if all of its terms are. So `eachFrame` are summed as the loop goes, and `atEnd` added
 * after it. A bit of `faults` is set if that is not finite.
 */
export function watch(
  eachFrame: readonly Op[],
  atEnd: readonly Op[],
): { carries: Work['carries']; faults: Op[] } {
  const variable = op('variable', [constant(0)]);
  const carries =
    eachFrame.length > 0 ? [{ variable, next: op('add', [variable, eachFrame.reduce(add)]) }] : [];
  const totals = [...carries.map((carry) => carry.variable), ...atEnd];
  return { carries, faults: totals.map((total) => sub(total, total)) };
}
