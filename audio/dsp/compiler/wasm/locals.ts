import { flattened, type Kernel, type Statement } from '../kernel/kernel.ts';

/**
 * Linear-scan allocation: gives each result a run of locals, and takes it back after its last use, as a
 * function may have only so many. Returns how many there are.
 */
export function assignLocals(
  { setup, loop, carries, finish }: Kernel,
  sizeOf: (statement: Statement) => number,
): number {
  for (const statement of flattened([...setup, ...loop, ...finish]))
    for (const arg of statement.args) arg.lastUse = statement;
  for (const { variable, next } of carries) variable.lastUse = next.lastUse = undefined;
  const inSetup = new Set(setup);
  // A value from the setup keeps its local throughout, as each turn of the loop needs it again.
  for (const { args } of flattened(loop))
    for (const arg of args) if (inSetup.has(arg)) arg.lastUse = undefined;

  let count = 0;
  const free: number[][] = [];
  const assign = (statement: Statement): void => {
    // A branch's result is set to zero ahead of it, so its own work cannot share that local.
    const size = sizeOf(statement);
    statement.local = free[size]?.pop() ?? count;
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
  for (const part of [setup, loop, finish]) part.forEach(assign);
  return count;
}
