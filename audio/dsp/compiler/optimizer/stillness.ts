// What falls away in the `still` kernel. It runs only while its inputs, other than audio, are as they were at
// the end of the quantum before. No gate can then rise or fall, so all that waits for an edge is left out.
import { constantOf, isMemory, type Op, type Region } from '../../ir.ts';
import type { Section } from '../analysis/split.ts';

const SELF_MOVING = new Set<Op['code']>(['offset', 'tick', 'frame', 'row', 'readGroup']);

export interface Stillness {
  /** By id: an operation that gives the same, or 0 for one that gives zero. */
  readonly equals: readonly (Op | 0 | undefined)[];
  /** The states that keep their values. */
  readonly frozen: ReadonlySet<Region>;
}

export function findStillness({ ops, inputs }: Section): Stillness {
  const moves: boolean[] = [];
  for (const { code, region, args } of ops) {
    const isSound = code === 'read' && inputs.get(region as Region)?.isAudio === true;
    moves.push(isSound || SELF_MOVING.has(code) || isMemory(region) || args.some(({ id }) => moves[id]));
  }
  const updates = ops
    .filter(({ code }) => code === 'update')
    .map(({ args }) => args as [next: Op, state: Op]);
  const equals: (Op | 0 | undefined)[] = [];
  // A state that is given such an input has it already.
  for (const [next, state] of updates) if (!moves[next.id]) equals[state.id] = next;

  const plain = (each: Op): Op | 0 => (constantOf(each) === 0 ? 0 : (equals[each.id] ?? each));
  for (const { code, args, id } of ops) if (moves[id]) equals[id] ??= simplify(code, args.map(plain));
  const kept = updates.filter(([next, state]) => plain(next) === plain(state));
  return { equals, frozen: new Set(kept.map(([, { region }]) => region as Region)) };
}

/** Only by rules that hold for every value, NaN included. */
function simplify(code: Op['code'], [a, b, c]: readonly (Op | 0)[]): Op | 0 | undefined {
  switch (code) {
    case 'lt':
      return a === b ? 0 : undefined;
    case 'ne':
      return a === 0 && b === 0 ? 0 : undefined;
    case 'and':
    case 'rarely':
      return a === 0 || b === 0 ? 0 : undefined;
    case 'or':
      return a === 0 ? b : b === 0 ? a : undefined;
    case 'andNot':
      return a === 0 || b === 0 ? a : undefined;
    case 'select':
      return c === 0 ? b : undefined;
    case 'widen':
    case 'narrow':
      return a === 0 ? 0 : undefined;
    default:
      return undefined;
  }
}
