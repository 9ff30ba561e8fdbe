import type { Op } from '../../ir.ts';
import type { Statement } from '../kernel/kernel.ts';

/** Roughly, the cycles until an operation's result can be used. */
const LATENCIES: Partial<Record<Op['code'], number>> = {
  variable: 0,
  mul: 3,
  select: 4,
  widen: 5,
  narrow: 8,
  toInt: 10,
  div: 11,
  sqrt: 15,
  gatherRun: 16,
  gather: 22,
};
export const latencyOf = ({ op }: Statement): number => LATENCIES[op.code] ?? 2;

/** How many instructions a processor starts in a cycle. */
const ISSUE_WIDTH = 3;
/** How many instructions an operation may move up. Further, and too many values would be waiting for registers. */
const REACH = 400;
/** A loop of this many, such as an FFT's, has more values waiting than registers as it is, and is hardly reordered. */
const [LONG_LOOP, LONG_LOOP_REACH] = [1000, 40];

/**
 * List scheduling: deals independent chains of work into each other. A recipe is mostly one long chain, in which each
 * operation waits for the one before, and a processor looks too short a way ahead to find another.
 */
export function interleave(loop: readonly Statement[], abreast: number): Statement[] {
  const reach = (loop.length * abreast > LONG_LOOP ? LONG_LOOP_REACH : REACH) / abreast;
  const slots: (Statement | undefined)[] = [];
  let earliest = 0;
  for (const statement of loop) {
    while (slots[earliest] || earliest < slots.length - reach) earliest++;
    let slot = Math.max(earliest, readyFor(statement));
    while (slots[slot]) slot++;
    slots[slot] = statement;
    statement.ready = slot + Math.ceil((latencyOf(statement) * ISSUE_WIDTH) / abreast);
  }
  return slots.filter((statement) => statement !== undefined);
}

function readyFor({ args, branch = [] }: Statement): number {
  let ready = 0;
  for (const arg of args) ready = Math.max(ready, arg.ready);
  for (const inner of branch) ready = Math.max(ready, readyFor(inner));
  return ready;
}
