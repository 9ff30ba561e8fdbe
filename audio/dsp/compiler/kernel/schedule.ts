import { isMemory, type Op, op } from '../../ir.ts';
import type { Optimizer } from '../optimizer/index.ts';
import { type Kernel, type KernelShape, type Statement, statementOf } from './kernel.ts';

/** A kernel's work, in no order yet. */
export interface Work {
  /** What is done for its effect in each frame. */
  readonly effects: readonly Op[];
  readonly carries: readonly { readonly variable: Op; readonly next: Op }[];
  /** What is done for its effect after the last frame. */
  readonly finish: readonly Op[];
  /** Whether it was made for four frames at a time. */
  readonly spansFrames?: boolean;
}

const VARYING = new Set<Op['code']>([
  'read',
  'readGroup',
  'write',
  'offset',
  'variable',
  'scatter',
  'scatterRun',
]);
export const variesByItself = ({ code, region }: Op): boolean =>
  VARYING.has(code) || ((code === 'gather' || code === 'gatherRun') && isMemory(region));

/** In a kernel that goes across frames, a state is a shuffle of its variable. */
const isState = ({ code, args }: Op): boolean => (code === 'shuffle' ? args[0]?.code : code) === 'variable';

/**
 * Puts work in order, depth first, so that few values wait in registers at a time. What is the same in
 * every frame goes ahead of the loop: loop-invariant code motion.
 */
export function schedule(
  work: Work,
  shape: KernelShape,
  locate: Kernel['locate'],
  optimizer?: Optimizer,
): Kernel {
  const [setup, loop, finish]: [Statement[], Statement[], Statement[]] = [[], [], []];
  const done = new Map<Op, Statement>();
  const varying = new Set<Statement>();
  let isFinishing = false;

  const place = (next: Op, args: readonly Statement[], branch?: readonly Statement[]): Statement => {
    const statement = statementOf(next, args, branch);
    const varies = variesByItself(next) || args.some((arg) => varying.has(arg));
    if (varies) varying.add(statement);
    (isFinishing ? finish : varies && next.code !== 'variable' ? loop : setup).push(statement);
    return statement;
  };

  /** Reads and writes of memory keep their order, and so cannot depend on a branch. */
  const visitOrdered = (value: Op): void => {
    const reached = new Set([value]);
    for (const next of reached) {
      if (done.has(next)) continue;
      if (isMemory(next.region) || isState(next)) visit(next);
      else for (const arg of next.args) reached.add(arg);
    }
  };

  const visitBranch = (next: Op, condition: Op, value: Op): Statement => {
    const mask = visit(condition);
    visitOrdered(value);
    const start = loop.length;
    const result = visit(value);
    if (!varying.has(result)) return place(op('and', next.args), [mask, result]);
    const branch = loop.splice(start);
    for (const skipped of branch) done.delete(origins.get(skipped) as Op);
    return place(next, [mask, result], branch);
  };

  const origins = new Map<Statement, Op>();
  /** With a stack and not by recursion, as the kernel of a loop may be one chain of thousands of operations. */
  const visit = (target: Op): Statement => {
    const path = [target];
    for (let next = path.at(-1); next; next = path.at(-1)) {
      const { code, args } = next;
      const waiting = done.has(next) || code === 'rarely' ? undefined : args.find((arg) => !done.has(arg));
      if (waiting) path.push(waiting);
      else if (!done.has(path.pop() as Op)) {
        const statement =
          code === 'rarely'
            ? visitBranch(next, args[0] as Op, args[1] as Op)
            : place(
                next,
                args.map((arg) => done.get(arg) as Statement),
              );
        done.set(next, statement);
        origins.set(statement, next);
      }
    }
    return done.get(target) as Statement;
  };

  for (const effect of work.effects) visit(effect);
  const carries = work.carries.map(({ variable, next }) => ({
    variable: visit(variable),
    next: visit(next),
  }));
  isFinishing = true;
  for (const effect of work.finish) visit(effect);
  const whole = { statements: loop, carries };
  return {
    ...shape,
    setup,
    locate,
    ...(optimizer?.pipeline(whole, finish, shape) ?? { legs: [whole], finish }),
  };
}
