import type { Op } from '../ir.ts';
import type { Schedule } from './schedule.ts';

/** Gives each result a local, and takes it back after its last use, as a function may have only so many. */
export class Locals {
  count = 0;
  readonly #first: number;
  readonly #held = new Map<Op, number>();
  readonly #lastUses = new Map<Op, number>();
  readonly #free: [single: number[], double: number[]] = [[], []];
  readonly #substitutes: ReadonlyMap<Op, Op>;
  #position = 0;

  constructor({ setup, loop, updates, substitutes }: Schedule, first: number) {
    this.#first = first;
    this.#substitutes = substitutes;
    let position = 0;
    for (const { args } of setup) {
      for (const arg of args) this.#lastUses.set(this.resolve(arg), position);
      position++;
    }
    const isSetup = new Set(setup);
    for (const { args, code } of [...loop, ...updates]) {
      for (const arg of args) {
        const source = this.resolve(arg);
        this.#lastUses.set(
          source,
          code === 'update' || isSetup.has(source) ? Number.POSITIVE_INFINITY : position,
        );
      }
      position++;
    }
  }

  resolve(op: Op): Op {
    return op.code === 'port' ? (this.#substitutes.get(op) ?? op) : op;
  }

  /** A wide result also has the local after this one. */
  of(op: Op): number {
    let local = this.#held.get(op) ?? this.#free[op.wide ? 1 : 0].pop();
    if (local === undefined) {
      local = this.#first + this.count;
      this.count += op.wide ? 2 : 1;
    }
    this.#held.set(op, local);
    return local;
  }

  /** Call it after each operation of the setup and the loop, in order. */
  pass({ args }: Op): void {
    for (const arg of args) {
      const source = this.resolve(arg);
      const local = this.#held.get(source);
      if (local === undefined || this.#lastUses.get(source) !== this.#position) continue;
      this.#held.delete(source);
      this.#free[source.wide ? 1 : 0].push(local);
    }
    this.#position++;
  }
}
