// Gives a program its addresses, and turns it into the plain data that the runner takes.
import { lateCopyOf } from '../builder/wiring.ts';
import { jobsOf } from '../compiler/batches.ts';
import type { Program } from '../compiler/compile.ts';
import { helperKernels } from '../compiler/kernel/helpers.ts';
import type { Kernel } from '../compiler/kernel/kernel.ts';
import type { Routine } from '../compiler/routine.ts';
import type { Step } from '../compiler/steps.ts';
import type { Region } from '../ir.ts';
import { PREFETCH_BYTES } from '../memory-map.ts';
import {
  type EventLog,
  type Jack,
  type ProgramSpec,
  packSteps,
  type RoutineSpec,
  StepFlag,
  type StepSpec,
} from '../runner/program-spec.ts';
import { Layout } from './layout.ts';
import { describeRoutine } from './routine-spec.ts';

interface KnownRoutine {
  readonly id: number;
  /** Whether it has kernels for several jobs at a time. */
  readonly several: boolean;
}

export interface LinkedProgram extends Program {
  readonly layout: Layout;
  /** What the runner gets, less the values of the cells, which may change until the moment that it is sent. */
  readonly spec: Omit<ProgramSpec, 'presets' | 'changes'>;
  /** The kernels that the runner does not have yet, in the order in which `spec` numbers them. */
  readonly kernels: readonly Kernel[];
  readonly routines: ReadonlyMap<Routine, KnownRoutine>;
  /** How many programs came before this one, and how many routine ids have been given out so far. */
  readonly generation: number;
  readonly routineCount: number;
}

export const jackOf = (layout: Layout, node: string, buffers: readonly Region[], voice = 0): Jack => ({
  node,
  buffers: buffers.map((buffer) => layout.addressOf(buffer) / 4),
  voices: buffers[0]?.voices ?? 1,
  voice,
});

/** `earlier` is the program that plays until this one takes over. */
export function link(program: Program, earlier: LinkedProgram | undefined): LinkedProgram {
  const layout = new Layout(earlier?.layout);
  const wordOf = (region: Region): number => layout.addressOf(region) / 4;
  const generation = earlier ? earlier.generation + 1 : 0;

  // A cluster's table ends with the address 0, for the engine's clocks.
  const slots = new Int32Array(
    program.clusters.reduce((count, { regions }) => count + regions.length + 1, 0),
  );
  const slotsAt = wordOf({ key: `slots ${generation}`, kind: 'table', bytes: slots.byteLength, voices: 1 });
  let end = 0;
  const tables = new Map(
    program.clusters.map((cluster, index) => {
      const first = end;
      for (const region of cluster.regions)
        slots[end++] = region.kind === 'number' ? (region.initial ?? 0) : layout.addressOf(region);
      end++;
      return [cluster, { index, first }];
    }),
  );

  const kernels: Kernel[] = [];
  const { scan, interpolate } = helperKernels();
  const add = (kernel: Kernel): number => kernels.push(kernel) - 1;
  const helpers = earlier ? undefined : { scan: scan.map(add), interpolate: interpolate.map(add) };
  const { routines, fresh, routineCount } = numberRoutines(program, earlier, kernels);

  const steps = program.batches.flatMap(({ steps: batch, stage }) =>
    batch.map((step): StepSpec => {
      const { routine, mutes } = step;
      const { index, first } = tables.get(step.cluster) as { index: number; first: number };
      const word = (region: Region): number => {
        const { slot, offset } = routine.home.locate(region);
        return ((slots[first + slot] as number) + offset) / 4;
      };
      return {
        routine: routines.get(routine)?.id ?? 0,
        stage,
        cluster: index,
        slots: slotsAt + first,
        status: word(routine.status),
        flags: flagsOf(step) | (step === batch.at(-1) ? StepFlag.endsBatch : 0),
        inputs: routine.inputs.map(({ buffer }) => word(buffer)),
        outputs: routine.outputs.map(word),
        mutes,
      };
    }),
  );

  const late = program.late.flatMap((buffer) => [
    wordOf(buffer),
    wordOf(lateCopyOf(buffer)),
    buffer.bytes / 4,
  ]);
  const events = [...program.expansions].flatMap(([node, expansion]) =>
    expansion.events.map(
      ({ name, head, records, length }): EventLog => ({
        node,
        name,
        length,
        voices: head.voices,
        head: wordOf(head),
        records: wordOf(records),
      }),
    ),
  );
  const master = jackOf(layout, '', program.master);
  for (const { buffers } of [...program.imports, ...program.exports]) buffers.forEach(wordOf);

  const spec = {
    ...firstContents(layout),
    heapEnd: layout.end + PREFETCH_BYTES,
    slots,
    slotsAt,
    routines: fresh,
    helpers,
    steps: packSteps(steps),
    late: Int32Array.from(late),
    master,
    events,
  };
  return { ...program, layout, spec, kernels, routines, generation, routineCount };
}

/** A routine that the runner has already keeps its number, and with it the code that the browser has optimised. */
function numberRoutines(
  { batches }: Program,
  earlier: LinkedProgram | undefined,
  kernels: Kernel[],
): Pick<LinkedProgram, 'routines' | 'routineCount'> & { fresh: RoutineSpec[] } {
  const crowded = new Map<Routine, boolean>();
  for (const { steps } of batches) {
    for (const step of steps) {
      const several = !step.group.lockstep && (steps.length > 1 || jobsOf(step) > 1);
      crowded.set(step.routine, several || crowded.get(step.routine) === true);
    }
  }
  const [routines, fresh] = [new Map<Routine, KnownRoutine>(), [] as RoutineSpec[]];
  let routineCount = earlier?.routineCount ?? 0;
  for (const [routine, several] of crowded) {
    const known = earlier?.routines.get(routine);
    const isEnough = known && (known.several || !several);
    routines.set(routine, isEnough ? known : { id: routineCount, several });
    if (!isEnough) fresh.push(describeRoutine(routine, routineCount++, several, kernels));
  }
  return { routines, fresh, routineCount };
}

const flagsOf = ({ canPause, isEarly, isExact, isPolled, readsCells, group }: Step): number =>
  (canPause ? StepFlag.canPause : 0) |
  (isEarly ? StepFlag.isEarly : 0) |
  (isExact ? StepFlag.isExact : 0) |
  (isPolled ? StepFlag.isPolled : 0) |
  (readsCells ? StepFlag.readsCells : 0) |
  (group.lockstep ? StepFlag.lockstep : 0);

/** What new regions hold at first. Tables are loaded apart, as they may be large. */
function firstContents({ fresh, earlierEnd }: Layout): Pick<ProgramSpec, 'fills' | 'copies'> {
  const [fills, copies]: [number[], number[]] = [[], []];
  for (const { region, address, source } of fresh) {
    const { kind, bytes, initial = 0 } = region;
    if (kind === 'table') continue;
    if (initial !== 0 || address < earlierEnd) fills.push(address / 4, bytes / 4, initial);
    if (source) copies.push(source.address / 4, address / 4, Math.min(bytes, source.bytes) / 4);
  }
  return { fills: Float64Array.from(fills), copies: Int32Array.from(copies) };
}
