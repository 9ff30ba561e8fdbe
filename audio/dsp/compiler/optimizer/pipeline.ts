// Software pipelining. A long loop is mostly one chain, in which each operation waits for the one before, and
// a processor does not look far enough ahead to start on the next frame meanwhile. So the loop is cut into
// legs. In each turn a leg works on the frame that the leg before it had in the last turn, so that none
// waits for another. Every frame still gets the same operations, and the result is the same to the bit.
import { groupBy } from '../../../../common/collections.ts';
import { type Edge, stronglyConnected } from '../../../../graph/loops.ts';
import { isMemory, op } from '../../ir.ts';
import { LANES, MOST_LEGS } from '../../memory-map.ts';
import {
  flattened,
  type Kernel,
  type KernelShape,
  type Leg,
  type Statement,
  statementOf,
} from '../kernel/kernel.ts';
import { interleave, latencyOf } from './interleave.ts';

/** The cycles that the longest chain in a leg should take. */
const LEG_CYCLES = 50;
/** A processor overlaps the turns of a shorter loop by itself. */
const FEWEST_OPERATIONS = 60;
/** The legs of a longer one would each be more than a processor can hold, and so could not overlap. */
const MOST_OPERATIONS = 120 * MOST_LEGS;

/** The values that a statement or its branch takes from outside itself. */
function sourcesOf(statement: Statement): readonly Statement[] {
  if (!statement.branch) return statement.args;
  const inner = new Set(flattened([statement]));
  return [...inner].flatMap(({ args }) => args.filter((arg) => !inner.has(arg)));
}

/** In cycles, within one frame. */
function longestChain(statements: readonly Statement[]): number {
  const ends = new Map<Statement, number>();
  let longest = 0;
  for (const each of statements) {
    const end = each.args.reduce((most, arg) => Math.max(most, ends.get(arg) ?? 0), 0) + latencyOf(each);
    ends.set(each, end);
    longest = Math.max(longest, end);
  }
  return longest;
}

/** From each statement to those that must not be in a later leg than it is. */
function constraintsOf(
  { statements: loop, carries }: Leg,
  members: ReadonlySet<Statement>,
): Edge<Statement>[] {
  const edges = carries.map(({ variable, next }) => ({ from: variable, to: next }));
  for (const from of loop) for (const to of sourcesOf(from)) edges.push({ from, to });
  // All that touches a store or a short delay line stays in one leg, lest a read run ahead of its write.
  const ordered = loop.filter(
    ({ op: { code, region } }) =>
      code !== 'address' &&
      isMemory(region) &&
      (region.kind === 'store' || (region.shortest ?? Number.POSITIVE_INFINITY) <= (MOST_LEGS + 1) * LANES),
  );
  for (const users of groupBy(ordered, ({ op: { region } }) => region).values())
    for (const [index, from] of users.entries()) edges.push({ from, to: users.at(index - 1) as Statement });
  return edges.filter(({ to }) => members.has(to));
}

/** Gives each statement and variable a leg, as late as it can be. A feedback loop stays in one. */
function assignLegs(loop: Leg): Map<Statement, number> {
  const members = new Set([...loop.carries.map(({ variable }) => variable), ...loop.statements]);
  const edges = constraintsOf(loop, members);
  const ranks = stronglyConnected([...members].map((from) => ({ from, to: from })).concat(edges));
  const outgoing = groupBy(edges, ({ from }) => from);
  // The cycles to the end of the frame's work: from each result, and from the middle of the component that gives it.
  const heights = new Map<Statement, number>();
  const middles = new Map<Statement, number>();
  for (const [, component] of [...groupBy(members, (each) => ranks.get(each) ?? 0)].sort(
    ([a], [b]) => b - a,
  )) {
    const end = component.reduce((most, each) => Math.max(most, heights.get(each) ?? 0), 0);
    const length = longestChain(component);
    for (const each of component) {
      middles.set(each, end + length / 2);
      for (const { to } of outgoing.get(each) ?? [])
        heights.set(to, Math.max(heights.get(to) ?? 0, end + length));
    }
  }
  const longest = [...middles.values()].reduce((a, b) => Math.max(a, b), 0);
  const count = Math.min(MOST_LEGS, Math.max(1, Math.round(longest / LEG_CYCLES)));
  const legOf = (middle: number): number => Math.floor((count * (longest - middle)) / (longest + 1));
  const used = [...new Set([...middles.values()].map(legOf))].sort((a, b) => a - b);
  return new Map([...middles].map(([each, middle]) => [each, used.indexOf(legOf(middle))]));
}

function isWorthCutting({ statements }: Leg, { abreast, stride }: KernelShape): boolean {
  const operations = statements.length * abreast;
  if (stride > LANES || operations < FEWEST_OPERATIONS || operations > MOST_OPERATIONS) return false;
  // A loop with many chains side by side keeps the processor busy as it is.
  return longestChain(statements) > operations / LANES;
}

/** Cuts a loop into legs if that pays, and puts each in its order. `finish` is made anew, as it refers to the loop. */
export function pipeline(
  loop: Leg,
  finish: readonly Statement[],
  shape: KernelShape,
): Pick<Kernel, 'legs' | 'finish'> {
  const inOrder = ({ statements, carries }: Leg): Leg => ({
    statements: interleave(statements, shape.abreast),
    carries,
  });
  if (!isWorthCutting(loop, shape)) return { legs: [inOrder(loop)], finish };

  const legOf = assignLegs(loop);
  const lists = Array.from(new Set(legOf.values()), (): Statement[] => []);
  const variables = new Set(loop.carries.map(({ variable }) => variable));
  /** By statement: first its own new form, and then what stands for it in each later leg. */
  const forms = new Map<Statement, Statement[]>();

  /** A leg can use what the leg before it has worked out. Any older value is handed on from leg to leg. */
  const formIn = (leg: number, value: Statement): Statement => {
    const { code, wide } = value.op;
    const known = forms.get(value) ?? [];
    // A variable has moved on by the time that the next leg runs. A scatter has no value to hand on.
    const isAtHand =
      leg - (legOf.get(value) ?? leg) < (variables.has(value) ? 1 : 2) || code.startsWith('scatter');
    if (isAtHand) return known[0] ?? value;
    forms.set(value, known);
    if (known[leg]) return known[leg];
    const form =
      code === 'read'
        ? statementOf(value.op, [])
        : statementOf(op('copy', [], { wide }), [formIn(leg - 1, value)]);
    lists[code === 'read' ? leg : leg - 1]?.push(form);
    known[leg] = form;
    return form;
  };
  const move = (statement: Statement, leg: number): Statement => {
    const branch = statement.branch?.map((inner) => move(inner, leg));
    const form = statementOf(
      statement.op,
      statement.args.map((arg) => formIn(leg, arg)),
      branch,
    );
    forms.set(statement, [form]);
    return form;
  };

  for (const statement of loop.statements) {
    const leg = legOf.get(statement) ?? 0;
    const form = move(statement, leg);
    lists[leg]?.push(form);
  }
  const carries = groupBy(
    loop.carries.map(({ variable, next }) => ({ variable, next: formIn(legOf.get(variable) ?? 0, next) })),
    ({ variable }) => legOf.get(variable),
  );
  return {
    legs: lists.map((statements, leg) => inOrder({ statements, carries: carries.get(leg) ?? [] })),
    // After the last turn, each statement holds its value for the last frame.
    finish: finish.map((statement) => move(statement, 0)),
  };
}
