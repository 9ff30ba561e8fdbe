import type { Task } from './schedule.ts';

/** How many other operations fit in before a result is ready. */
const [WAIT, DIVISION_WAIT] = [2, 4];
/** How many instructions an operation may move up. Further, and too many values would be waiting for registers. */
const REACH = 40;

/**
 * Deals independent chains of work into each other. A recipe is mostly one long chain, in which each
 * operation waits for the one before, and a processor looks too short a way ahead to find another.
 */
export function interleave(loop: readonly Task[], abreast: number): Task[] {
  const reach = REACH / abreast;
  const slots: (Task | undefined)[] = [];
  let earliest = 0;
  for (const task of loop) {
    while (slots[earliest] || earliest < slots.length - reach) earliest++;
    let slot = Math.max(earliest, readyFor(task));
    while (slots[slot]) slot++;
    slots[slot] = task;
    task.ready = slot + (task.op.code === 'div' ? DIVISION_WAIT : WAIT);
  }
  return slots.filter((task) => task !== undefined);
}

function readyFor({ args, branch = [] }: Task): number {
  let ready = 0;
  for (const arg of args) ready = Math.max(ready, arg.ready);
  for (const inner of branch) ready = Math.max(ready, readyFor(inner));
  return ready;
}
