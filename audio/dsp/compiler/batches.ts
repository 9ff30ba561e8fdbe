import { groupBy } from '../../../common/collections.ts';
import { groupsOf, MAX_JOBS } from '../memory-map.ts';
import type { ClusterGroup } from './clusters.ts';
import type { Step } from './steps.ts';

/** Steps of one routine that do not depend on each other, and so share its calls; or the steps of a loop in lockstep. */
export interface Batch {
  readonly stage: number;
  readonly steps: readonly Step[];
}

export const jobsOf = ({ routine }: Step): number => (routine.isPoly ? groupsOf(routine.home.voices) : 1);

/** In the order in which they run: by stage, the early before the late, and each after its sources. */
export function batchSteps(steps: readonly Step[]): Batch[] {
  // The steps of a loop are at one depth, below all that feeds any of them.
  const depths = new Map<Step | ClusterGroup, number>();
  const placeOf = (step: Step): Step | ClusterGroup => (step.group.lockstep ? step.group : step);
  for (const step of steps) {
    const place = placeOf(step);
    let depth = depths.get(place) ?? 0;
    for (const source of step.sources)
      if (source && placeOf(source) !== place)
        depth = Math.max(depth, 1 + (depths.get(placeOf(source)) ?? 0));
    depths.set(place, depth);
  }

  const rankOf = (step: Step): number =>
    (2 * step.group.stage + Number(!step.isEarly)) * steps.length + (depths.get(placeOf(step)) ?? 0);
  const batches: Batch[] = [];
  for (const [, level] of [...groupBy(steps, rankOf)].sort(([a], [b]) => a - b)) {
    for (const alike of groupBy(level, ({ group, routine }) => (group.lockstep ? group : routine)).values()) {
      const first = alike[0] as Step;
      const most = first.group.lockstep ? alike.length : Math.floor(MAX_JOBS / jobsOf(first));
      for (let start = 0; start < alike.length; start += most)
        batches.push({ stage: first.group.stage, steps: alike.slice(start, start + most) });
    }
  }
  return batches;
}
