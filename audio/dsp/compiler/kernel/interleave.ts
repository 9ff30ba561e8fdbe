import type { Statement } from './kernel.ts';

/** The distance in the list from an operation to the first that may use its result: for most, and for a division. */
const [WAIT, DIVISION_WAIT] = [2, 4];
/** How many instructions an operation may move up. Further, and too many values would be waiting for registers. */
const REACH = 40;

/**
 * List scheduling: deals independent chains of work into each other. A recipe is mostly one long chain, in which each
 * operation waits for the one before, and a processor looks too short a way ahead to find another.
 */
export function interleave(loop: readonly Statement[], abreast: number): Statement[] {
  const reach = REACH / abreast;
  const slots: (Statement | undefined)[] = [];
  let earliest = 0;
  for (const statement of loop) {
    while (slots[earliest] || earliest < slots.length - reach) earliest++;
    let slot = Math.max(earliest, readyFor(statement));
    while (slots[slot]) slot++;
    slots[slot] = statement;
    statement.ready = slot + (statement.op.code === 'div' ? DIVISION_WAIT : WAIT);
  }
  return slots.filter((statement) => statement !== undefined);
}

function readyFor({ args, branch = [] }: Statement): number {
  let ready = 0;
  for (const arg of args) ready = Math.max(ready, arg.ready);
  for (const inner of branch) ready = Math.max(ready, readyFor(inner));
  return ready;
}
