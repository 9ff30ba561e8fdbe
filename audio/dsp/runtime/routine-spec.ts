import { jobsAtOnce, type Kernel } from '../compiler/kernel/kernel.ts';
import type { Routine } from '../compiler/routine.ts';
import type { Region } from '../ir.ts';
import { allGroups, groupsOf } from '../memory-map.ts';
import type { KernelSpec, RoutineSpec, StateSpec } from '../runner/program-spec.ts';

/** Describes a routine to the runner, and adds its kernels to `kernels`. With `several`, its batches have more than one job. */
export function describeRoutine(
  routine: Routine,
  id: number,
  several: boolean,
  kernels: Kernel[],
): RoutineSpec {
  const { home, inputs, outputs, lastWritten, patience, isRestless, oscillates, isSmooth, sweeps } = routine;
  const add = (kernel: Kernel): KernelSpec => [kernels.push(kernel) - 1, jobsAtOnce(kernel)];
  const stateOf = (memory: Region): StateSpec => {
    const state = lastWritten.get(memory) ?? memory;
    const { slot, offset } = home.locate(state);
    const words = state.bytes / groupsOf(state.voices) / 4;
    // A mono state has the room of a whole register, and uses the first lane.
    return [slot, offset / 4, state.voices === 1 ? words / 4 : words];
  };
  const variants = Object.entries(routine.kernels(several));
  return {
    id,
    groups: routine.isPoly ? allGroups(home.voices) : 1,
    inputs: inputs.map(({ isAudio, crosses }) => ({ isAudio, crosses })),
    outputs: outputs.map(({ voices }) => voices > 1),
    proofs: routine.proofs.map((proof) => ({
      inputs: proof.inputs.map((used) => inputs.findIndex(({ buffer }) => buffer === used)),
      states: proof.memory.map(stateOf),
    })),
    memory: routine.memory.map((region) => [home.locate(region).slot, region.bytes / 4, region.initial ?? 0]),
    patience,
    isRestless,
    oscillates,
    isSmooth,
    sweeps,
    kernels: Object.fromEntries(
      variants.map(([variant, [single, more]]) => [variant, more ? [add(single), add(more)] : [add(single)]]),
    ) as unknown as RoutineSpec['kernels'],
  };
}
