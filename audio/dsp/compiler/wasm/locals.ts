import { flattened, type Kernel, type Statement } from '../kernel/kernel.ts';

/**
 * Linear-scan allocation: gives each result a run of locals, and takes it back after its last use, as a
 * function may have only so many. Returns how many there are.
 */
export function assignLocals(
  { setup, legs, finish }: Kernel,
  sizeOf: (statement: Statement) => number,
): number {
  const parts = [setup, ...legs.map(({ statements }) => statements), finish];
  const kept = legs.flatMap(({ carries }) => carries.flatMap(({ variable, next }) => [variable, next]));
  // A value that a leg takes from outside keeps its local throughout, as it has to last from turn to turn.
  for (const { statements } of legs) {
    const own = new Set(flattened(statements));
    for (const { args } of own) for (const arg of args) if (!own.has(arg)) kept.push(arg);
  }
  for (const statement of flattened(parts.flat())) for (const arg of statement.args) arg.lastUse = statement;
  for (const statement of kept) statement.lastUse = undefined;
  const isKept = new Set(kept);

  let count = 0;
  const free: number[][] = [];
  const assign = (statement: Statement): void => {
    // A branch's result is set to zero ahead of it, so its own work cannot share that local.
    const size = sizeOf(statement);
    statement.local = (isKept.has(statement) ? undefined : free[size]?.pop()) ?? count;
    count = Math.max(count, statement.local + size);
    statement.branch?.forEach(assign);
    for (const arg of statement.args) {
      if (arg.lastUse !== statement) continue;
      arg.lastUse = undefined;
      const argSize = sizeOf(arg);
      free[argSize] ??= [];
      free[argSize].push(arg.local);
    }
  };
  for (const part of parts) part.forEach(assign);
  return count;
}
