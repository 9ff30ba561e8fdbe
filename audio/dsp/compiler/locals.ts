import { allTasks, type Schedule, type Task } from './schedule.ts';

/**
 * Gives each result a run of locals, and takes it back after its last use, as a function may have only
 * so many. Returns how many there are.
 */
export function assignLocals(schedule: Schedule, sizeOf: (task: Task) => number): number {
  const { setup, loop } = schedule;
  for (const task of allTasks(schedule)) for (const arg of task.args) arg.lastUse = task;
  const inSetup = new Set(setup);

  let count = 0;
  const free: number[][] = [];
  const assign = (task: Task, isInLoop: boolean): void => {
    // A branch's result is set to zero ahead of it, so its own work cannot share that local.
    const size = sizeOf(task);
    task.local = free[size]?.pop() ?? count;
    count = Math.max(count, task.local + size);
    for (const inner of task.branch ?? []) assign(inner, true);
    for (const arg of task.args) {
      // What the loop takes from the setup, it needs again for the next sample.
      if (arg.lastUse !== task || (isInLoop && inSetup.has(arg))) continue;
      arg.lastUse = undefined;
      const argSize = sizeOf(arg);
      free[argSize] ??= [];
      free[argSize].push(arg.local);
    }
  };
  for (const task of setup) assign(task, false);
  for (const task of loop) assign(task, true);
  return count;
}
