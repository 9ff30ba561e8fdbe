import { append, groupBy } from '../../../common/collections.ts';
import { LANES } from '../ir.ts';
import type { Step } from './partition.ts';
import { allTasks, type Schedule, type Task } from './schedule.ts';

/** As many as go through one loop side by side. */
const MOST_PACKED = 4 * LANES;

/** Alike kernels, each as its tasks, and the step of the first. */
interface Pack {
  readonly step: Step<Schedule>;
  readonly members: Task[][];
}

/**
 * Runs mono kernels that do the same work as the voices of one, a lane each. So copies of a chain or
 * of a subpatch cost little more than polyphony does.
 */
export function pack(steps: readonly Step<Schedule>[]): Step<Schedule>[] {
  const levels = groupBy(steps, ({ stage, level }) => `${stage} ${level}`);
  return [...levels.values()].flatMap((level) => findPacks(level).map(packed));
}

function findPacks(level: readonly Step<Schedule>[]): Pack[] {
  const packs: Pack[] = [];
  const bySize = new Map<number, Pack[]>();
  for (const step of level) {
    const [kernel] = step.kernels;
    const tasks = kernel?.voices === 1 && !step.lockstep ? allTasks(kernel) : [];
    const canPack = tasks.length > 0 && tasks.every(({ op }) => (op.port?.block.voices ?? 1) === 1);
    const fits = ({ members }: Pack): boolean =>
      members.length < MOST_PACKED && tasks.every((task, index) => isTwin(task, members[0]?.[index]));
    const open = canPack ? bySize.get(tasks.length)?.findLast(fits) : undefined;
    if (open) open.members.push(tasks);
    else {
      const fresh = { step, members: [tasks] };
      packs.push(fresh);
      if (canPack) append(bySize, tasks.length, fresh);
    }
  }
  return packs;
}

/** Twins may differ in their memory, and in integers such as seeds. */
const isTwin = ({ id, op, args, branch }: Task, other: Task | undefined): boolean =>
  id === other?.id &&
  op.code === other.op.code &&
  op.wide === other.op.wide &&
  op.lag === other.op.lag &&
  (op.code === 'integer' || Object.is(op.value, other.op.value)) &&
  branch?.length === other.branch?.length &&
  args.length === other.args.length &&
  args.every((arg, index) => arg.id === other.args[index]?.id);

function packed({ step, members }: Pack): Step<Schedule> {
  if (members.length === 1) return step;
  members[0]?.forEach((task, index) => {
    task.twins = members.map((tasks) => (tasks[index] as Task).op);
  });
  return { ...step, kernels: step.kernels.map((kernel) => ({ ...kernel, voices: members.length })) };
}
