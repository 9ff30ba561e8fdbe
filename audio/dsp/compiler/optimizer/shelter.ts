// A section runs for as long as anything in it moves. So one timer or one long decay would keep much
// work running whose results stand still: what it does not feed, and what it feeds only through a
// comparison. This pass gives such work a section of its own, which can rest.
//
// It goes by guesses about what moves. A wrong guess costs time, and never changes the sound.
import { groupBy } from '../../../../common/collections.ts';
import { type Op, Tier } from '../../ir.ts';
import type { TierPlan } from '../analysis/tiers.ts';

/** What a further section costs, and each value that is passed to it, in operations a frame. */
const [SECTION_COST, BUFFER_COST] = [20, 4];
/** A part that has a mover of its own rests less often, so each counts as this many operations against it. */
const MOVER_COST = 8;
/** A mover that feeds more operations than this may be what those wait for, such as a glide before a tuning. */
const LIGHT_REACH = 40;
/** The most operations to visit for one cut. A larger section stays whole. */
const EFFORT = 100_000;
/** How many times a part may be cut again. */
const DEEPEST = 4;

/** Their results move in steps, however smoothly their arguments do. */
const STEPPED = new Set<Op['code']>(['lt', 'le', 'eq', 'ne', 'floor', 'nearest', 'rarely']);
const ARITHMETIC = new Set<Op['code']>(['add', 'sub', 'mul', 'div', 'advance']);

function spread(from: Iterable<Op>, next: (each: Op) => Iterable<Op>): Set<Op> {
  const reached = new Set(from);
  for (const each of reached) for (const other of next(each)) reached.add(other);
  return reached;
}

/** A constant where a comparison holds, and else 0. To add it counts events. */
const isEvent = ({ code, args }: Op): boolean => code === 'and' && args[1]?.code === 'constant';

class Shelter {
  readonly #plan: TierPlan;
  readonly #members: ReadonlySet<Op>;
  /** What is likely to change in every frame, for long. */
  readonly #movers = new Set<Op>();
  /** The new values of the states that only hold what they are given. */
  readonly #latches = new Set<Op>();

  constructor(members: readonly Op[], plan: TierPlan) {
    this.#plan = plan;
    this.#members = new Set(members);
    // A state that arithmetic leads back to is a timer or a decay. One that only choices lead back to is a latch.
    const latches: Op[] = [];
    for (const each of members) {
      const [first, second] = each.args as [Op, Op];
      if (each.code === 'raise' && each.value === Tier.running) this.#movers.add(each);
      else if (each.code === 'sub' && this.#awaits(first, second)) this.#movers.add(each);
      else if (each.code === 'update') {
        const fed = this.#reach([second]);
        const loop = spread(fed.has(first) ? [first] : [], ({ args }) => args.filter((arg) => fed.has(arg)));
        const drifts = [...loop].some(({ code, args }) => ARITHMETIC.has(code) && !args.some(isEvent));
        if (drifts) this.#movers.add(second);
        else if (loop.size > 0) latches.push(first);
      }
    }
    for (const latch of latches) this.#latches.add(latch);
  }

  /** The parts, in an order in which they can run. */
  cut(part: readonly Op[], depth = 0): (readonly Op[])[] {
    const all = part.filter((each) => this.#movers.has(each));
    if (depth === DEEPEST || all.length * part.length > EFFORT) return [part];
    const within = new Set(part);
    const downstreamOf = (from: readonly Op[]): Set<Op> =>
      spread(from, ({ id }) => this.#plan.followers[id]?.filter((next) => within.has(next)) ?? []);
    const fed = new Map(all.map((mover) => [mover, downstreamOf([mover])]));
    const feeds = (from: Op, to: Op): boolean => fed.get(from)?.has(to) === true;
    /** Those that no other feeds, unless in a loop. What follows them is cut in its own turn. */
    const firstOf = (movers: readonly Op[]): Op[] =>
      movers.filter((mover) => !movers.some((other) => feeds(other, mover) && !feeds(mover, other)));
    const light = all.filter((mover) => this.#weigh(this.#reach([mover])) < LIGHT_REACH);

    // Each heavy mover is first taken with the rest, and then as a part of the work that may come to rest.
    for (const movers of [firstOf(all), firstOf(light)]) {
      if (movers.length === 0) continue;
      const downstream = downstreamOf(movers);
      const busy = this.#withSources(this.#reach(movers), downstream);
      const before = (each: Op): boolean => !downstream.has(each);
      const after = (each: Op): boolean => downstream.has(each) && !busy.has(each);
      for (const isCalm of [before, after]) {
        const [calm, rest] = [part.filter(isCalm), part.filter((each) => !isCalm(each))];
        const [first, second] = isCalm === before ? [calm, rest] : [rest, calm];
        if (this.#pays(calm, first, second))
          return [first, second].flatMap((half) => this.cut(half, depth + 1));
      }
    }
    return [part];
  }

  /** Whether it measures how far a signal from outside is from a state, as a track does with the song's position. */
  #awaits(signal: Op, { code }: Op): boolean {
    return code === 'state' && !this.#members.has(signal) && (this.#plan.tiers[signal.id] ?? 0) > Tier.knob;
  }

  /** What changes in every frame while these do. */
  #reach(movers: readonly Op[]): Set<Op> {
    return spread(movers, (each) =>
      STEPPED.has(each.code) || this.#latches.has(each)
        ? []
        : (this.#plan.followers[each.id]?.filter((next) => this.#members.has(next)) ?? []),
    );
  }

  /** Those of `among` that are in `ends` or lead to them. */
  #withSources(ends: ReadonlySet<Op>, among: ReadonlySet<Op>): Set<Op> {
    const sources = new Map([...among].map((each): [Op, Op[]] => [each, []]));
    for (const each of among)
      for (const next of this.#plan.followers[each.id] ?? []) sources.get(next)?.push(each);
    return spread(
      [...ends].filter((each) => among.has(each)),
      (each) => sources.get(each) ?? [],
    );
  }

  #weigh(ops: Iterable<Op>): number {
    return [...ops].filter((each) => !this.#plan.rare.has(each)).length;
  }

  #pays(calm: readonly Op[], first: readonly Op[], second: readonly Op[]): boolean {
    // Noise in a `rarely` sleeps while its condition is silent, but only in a section that has no memory.
    const hasState = (ops: readonly Op[]): boolean => ops.some(({ code }) => code === 'state');
    if (
      calm === second &&
      hasState(second) &&
      !hasState(first) &&
      first.some(({ code }) => code === 'rarely')
    )
      return true;
    const needed = new Set(second.flatMap(({ args }) => args));
    const buffers = first.reduce((count, each) => count + (needed.has(each) ? (each.wide ? 2 : 1) : 0), 0);
    const movers = calm.filter((each) => this.#movers.has(each)).length;
    return this.#weigh(calm) > SECTION_COST + BUFFER_COST * buffers + MOVER_COST * movers;
  }
}

/**
 * By id: the part of its tier that each operation is in, counted in the order in which they run. Sound is
 * never cut, as the proofs of its silence need all of it in one section.
 */
export function shelter(ops: readonly Op[], plan: TierPlan): Uint16Array {
  const parts = new Uint16Array(ops.length);
  const { tiers, isPoly } = plan;
  const controls = ops.filter(({ id }) => tiers[id] === Tier.control || tiers[id] === Tier.running);
  for (const members of groupBy(controls, ({ id }) => `${tiers[id]} ${isPoly[id]}`).values()) {
    if (members.length * members.filter(({ code }) => code === 'state').length > EFFORT) continue;
    for (const [index, part] of new Shelter(members, plan).cut(members).entries())
      for (const { id } of part) parts[id] = index;
  }
  return parts;
}
