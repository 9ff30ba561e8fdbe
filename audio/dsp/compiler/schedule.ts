import { isSteady, type Op, op, type Port } from '../ir.ts';

/** One kernel's operations in order. A `rarely` stands twice: where its branch opens, and where it closes. */
export interface Schedule {
  readonly voices: number;
  /** Ahead of the sample loop: the states, and what depends on knobs alone. */
  readonly setup: Op[];
  readonly loop: Op[];
  /** Done all at once, at the end of each sample. */
  readonly updates: Op[];
  /** Ports stand for their value, or for a read of it. */
  readonly substitutes: Map<Op, Op>;
}

export interface ScheduleOptions {
  readonly voices: number;
  readonly effects: readonly Op[];
  isLocal(port: Port): boolean;
  /** Asks an earlier kernel to store a port. */
  fetch(port: Port): void;
}

/** Goes depth first, so that few values wait in registers at a time. */
export function schedule({ voices, effects, isLocal, fetch }: ScheduleOptions): Schedule {
  const result: Schedule = { voices, setup: [], loop: [], updates: [], substitutes: new Map() };
  const { setup, loop, updates, substitutes } = result;
  const done = new Set<Op>();
  const roots = [...effects];

  const visitPort = (next: Op, port: Port): void => {
    const isAtHand = isSteady(next) || isLocal(port);
    if (!isAtHand) fetch(port);
    const value = (isAtHand && next.args[0]) || op('read', [], { port, varies: true });
    visit(value);
    substitutes.set(next, substitutes.get(value) ?? value);
  };

  /** Other nodes' work, and reads and writes that keep an order, cannot depend on a branch. */
  const visitShared = (next: Op, seen: Set<Op>): void => {
    if (done.has(next) || seen.has(next)) return;
    seen.add(next);
    if (next.port || next.block) visit(next);
    else for (const arg of next.args) visitShared(arg, seen);
  };

  const visitBranch = (next: Op, condition: Op, value: Op): void => {
    visit(condition);
    visitShared(value, new Set());
    const start = loop.push(next);
    visit(value);
    for (const skipped of loop.slice(start)) done.delete(skipped);
    loop.push(next);
  };

  const visit = (next: Op): void => {
    if (done.has(next)) return;
    done.add(next);
    const { code, args, port, block } = next;
    if (code === 'port' && port) visitPort(next, port);
    else if (code === 'rarely' && args[0] && args[1]) visitBranch(next, args[0], args[1]);
    else {
      for (const arg of args) visit(arg);
      if (block?.writer) roots.push(block.writer);
      (code === 'update' ? updates : code === 'state' || isSteady(next) ? setup : loop).push(next);
    }
  };

  for (const root of roots) visit(root);
  return result;
}
