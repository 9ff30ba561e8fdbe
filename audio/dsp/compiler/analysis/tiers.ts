import { append } from '../../../../common/collections.ts';
import { isBuffer, isMemory, type Op, type Region, Tier } from '../../ir.ts';
import type { Listing } from './number.ts';

/** By the ids of a listing's operations. */
export interface TierPlan {
  readonly tiers: Uint8Array;
  /** Whether the lanes of a register differ. */
  readonly isPoly: Uint8Array;
  /** What has to run with an operation or after it. */
  readonly followers: readonly (readonly Op[])[];
  /** The operations that only a `rarely` needs. */
  readonly rare: ReadonlySet<Op>;
}

/** The memory that an operation reads or writes. To take its address is neither. */
const memoryOf = ({ code, region }: Op): Region | undefined =>
  code !== 'address' && isMemory(region) ? region : undefined;

/** A state that goes up or down by one is most likely a timer. It seldom rests, so it is kept apart from what starts it. */
const countsSamples = ({ code, args: [count, step] }: Op): boolean =>
  (code === 'add' || code === 'sub') &&
  count?.code === 'state' &&
  step?.code === 'constant' &&
  step.value === 1;

function ownTier(each: Op): number {
  const { code, region, value } = each;
  if (code === 'raise') return value;
  if (code === 'readGroup') return Tier.voiceSum;
  if (countsSamples(each)) return Tier.running;
  if (code === 'address' || !region) return Tier.constant;
  if (isMemory(region)) return Tier.control;
  return region.kind === 'signal' && code !== 'write' ? Tier.input : Tier.knob;
}

function isOwnPoly({ code, region }: Op): boolean {
  if (code === 'voice') return true;
  const looksAcross = code === 'address' || code === 'readGroup' || (code === 'row' && isBuffer(region));
  return !looksAcross && (region?.voices ?? 1) > 1;
}

/**
 * Gives each operation the highest tier of its arguments. All that touches one piece of memory has to
 * run together, and so shares a tier. A forward data-flow analysis, by a worklist.
 */
export function placeInTiers({ ops, heardCount }: Listing): TierPlan {
  const tiers = Uint8Array.from(ops, ownTier);
  const isPoly = Uint8Array.from(ops, (each) => Number(isOwnPoly(each)));
  const followers: Op[][] = ops.map(() => []);
  const sharing = new Map<Region, Op[]>();
  for (const each of ops) {
    for (const { id } of each.args) followers[id]?.push(each);
    const memory = memoryOf(each);
    if (memory) append(sharing, memory, each);
  }
  // The users of one piece of memory are linked in a ring, so that the highest tier among them spreads to all.
  for (const users of sharing.values())
    for (const [index, { id }] of users.entries())
      followers[id]?.push(users[(index + 1) % users.length] as Op);

  const isMixed = (users: readonly Op[]): boolean =>
    users.some(({ id }) => id < heardCount) && users.some(({ id }) => id >= heardCount);
  if (![...sharing.values()].some(isMixed)) {
    for (const { id, args, code } of ops.slice(heardCount))
      if (args.length > 0 || memoryOf(ops[id] as Op))
        tiers[id] = code === 'raise' ? (tiers[id] ?? 0) : Tier.display;
  }

  const pending = ops.toReversed();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [tier = 0, poly = 0] = [tiers[next.id], isPoly[next.id]];
    for (const follower of followers[next.id] ?? []) {
      const { id } = follower;
      if ((tiers[id] ?? 0) >= tier && (isPoly[id] ?? 0) >= poly) continue;
      tiers[id] = Math.max(tiers[id] ?? 0, tier);
      isPoly[id] ||= poly;
      pending.push(follower);
    }
  }
  const rare = keepRareWorkTogether(ops, followers, { tiers, isPoly });
  return { tiers, isPoly, followers, rare };
}

/** These cannot move to another section, where lanes and buffers would mean something else. */
const ROOTED_CODES = new Set(['raise', 'read', 'readGroup', 'shuffle', 'address']);

/**
 * Moves work that only a `rarely` needs into the section of that `rarely`. In an earlier section it could not be
 * skipped, and would run in every sample. What depends on knobs alone stays, since that is rarer still.
 * Returns what it has moved.
 */
function keepRareWorkTogether(
  ops: readonly Op[],
  followers: readonly Op[][],
  { tiers, isPoly }: Pick<TierPlan, 'tiers' | 'isPoly'>,
): Set<Op> {
  const rare = new Set<Op>();
  for (const each of ops.toReversed()) {
    const { id, code } = each;
    const users = followers[id] ?? [];
    const home = users[0]?.id;
    if (home === undefined || (tiers[id] ?? 0) <= Tier.knob || memoryOf(each) || ROOTED_CODES.has(code))
      continue;
    const isRare = users.every(
      (user) =>
        (rare.has(user) || (user.code === 'rarely' && user.args[0] !== each)) &&
        tiers[user.id] === tiers[home] &&
        isPoly[user.id] === isPoly[home],
    );
    if (!isRare) continue;
    rare.add(each);
    tiers[id] = tiers[home] ?? 0;
    isPoly[id] = isPoly[home] ?? 0;
  }
  // Such work also follows its users, so that no later cut can come between them.
  const links = [...rare].flatMap((each) => followers[each.id]?.map((user) => [user, each] as const) ?? []);
  for (const [user, each] of links) followers[user.id]?.push(each);
  return rare;
}
