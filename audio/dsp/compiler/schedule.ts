import { isSteady, type Op, op, type Port } from '../ir.ts';

/** An operation at its place in a kernel. */
export interface Task {
  readonly id: number;
  readonly op: Op;
  readonly args: readonly Task[];
  /** Of a `rarely`: the work that it may skip. */
  readonly branch: readonly Task[] | undefined;
  /** In a kernel that is packed of several: this operation in each of them. */
  twins: readonly Op[] | undefined;
  /** For the later passes: when its result is ready, its last use, and where it is kept. */
  ready: number;
  lastUse: Task | undefined;
  local: number;
}

/** One kernel's work, in order. */
export interface Schedule {
  readonly voices: number;
  /** Ahead of the sample loop: the states, and what depends on knobs alone. */
  readonly setup: readonly Task[];
  readonly loop: readonly Task[];
  /** Done all at once, at the end of each sample. */
  readonly updates: readonly Task[];
}

/** In the order in which they run, with the work of a branch ahead of its result. */
export function allTasks({ setup, loop, updates }: Schedule): Task[] {
  const tasks = [...setup];
  const add = (task: Task): void => {
    task.branch?.forEach(add);
    tasks.push(task);
  };
  loop.forEach(add);
  return tasks.concat(updates);
}

export interface ScheduleOptions {
  readonly voices: number;
  readonly effects: readonly Op[];
  isLocal(port: Port): boolean;
  /** Asks an earlier kernel to store a port. */
  fetch(port: Port): void;
}

/** Equal constants are one task. */
const keyOf = (next: Op): Op | number =>
  next.code === 'constant' && !next.wide ? (next.value ?? next) : next;

/** Goes depth first, so that few values wait in registers at a time. */
export function schedule({ voices, effects, isLocal, fetch }: ScheduleOptions): Schedule {
  const [setup, loop, updates]: [Task[], Task[], Task[]] = [[], [], []];
  const done = new Map<Op | number, Task>();
  const roots = [...effects];
  let count = 0;

  const place = (next: Op, args: readonly Task[], branch?: readonly Task[]): Task => {
    const { code, block } = next;
    const task = {
      id: count++,
      op: next,
      args,
      branch,
      twins: undefined,
      ready: 0,
      lastUse: undefined,
      local: 0,
    };
    if (block?.writer) roots.push(block.writer);
    (code === 'update' ? updates : code === 'state' || isSteady(next) ? setup : loop).push(task);
    return task;
  };

  const isInline = (port: Port, value: Op): boolean => isSteady(value) || isLocal(port);

  const visitPort = (port: Port, value: Op): Task => {
    if (isInline(port, value)) return visit(value);
    fetch(port);
    const read = done.get(value) ?? place(op('read', [], { port, varies: true }), []);
    done.set(value, read);
    return read;
  };

  /** Other nodes' work, and reads and writes that keep an order, cannot depend on a branch. */
  const visitShared = (next: Op, seen: Set<Op>): void => {
    if (done.has(next) || seen.has(next)) return;
    seen.add(next);
    if (next.port || next.block) visit(next);
    else for (const arg of next.args) visitShared(arg, seen);
  };

  const visitBranch = (next: Op, condition: Op, value: Op): Task => {
    const mask = visit(condition);
    visitShared(value, new Set());
    const start = loop.length;
    const result = visit(value);
    const branch = loop.splice(start);
    for (const skipped of branch) done.delete(skipped.op);
    return place(next, [mask, result], branch);
  };

  const build = (next: Op): Task => {
    const { code, args, port } = next;
    if (code === 'port' && port && args[0]) return visitPort(port, args[0]);
    if (code === 'rarely' && args[0] && args[1]) return visitBranch(next, args[0], args[1]);
    return place(next, args.map(visit));
  };

  /** What `build` is sure to visit first. A branch chooses its own order. */
  const operandsOf = ({ code, args, port }: Op): readonly Op[] => {
    if (code === 'port' && port && args[0]) return isInline(port, args[0]) ? args : [];
    return code === 'rarely' ? [] : args;
  };

  /** A stack and not recursion, as the kernel of a loop may be one chain of thousands of operations. */
  const visit = (target: Op): Task => {
    const known = done.get(keyOf(target));
    if (known) return known;
    const path: Op[] = [];
    let next: Op = target;
    for (;;) {
      const operand: Op | undefined = operandsOf(next).find((arg) => !done.has(keyOf(arg)));
      if (operand) {
        path.push(next);
        next = operand;
        continue;
      }
      const task = build(next);
      done.set(keyOf(next), task);
      const reader = path.pop();
      if (!reader) return task;
      next = reader;
    }
  };

  for (const root of roots) visit(root);
  return { voices, setup, loop, updates };
}
