import { ownerOfAlarm } from '../builder/expand.ts';
import type { Program } from '../compiler/compile.ts';
import { encode } from '../compiler/encode.ts';
import type { Schedule } from '../compiler/schedule.ts';
import type { Block, Code } from '../ir.ts';
import type { Fill, KernelSpec, Watchdog } from '../worklet/protocol.ts';
import type { Layout } from './layout.ts';

export interface KernelSet {
  /** By all that makes one kernel differ from another. */
  readonly ids: ReadonlyMap<string, number>;
  readonly nextId: number;
}

export interface LinkedKernels extends KernelSet {
  readonly idOf: ReadonlyMap<Schedule, number>;
  readonly fresh: readonly KernelSpec[];
}

/**
 * Encodes a program's kernels, and compiles those that the worklet does not have. The rest run on as
 * they are, in code that the browser has already optimised.
 */
export async function linkKernels(
  program: Program,
  layout: Layout,
  earlier: KernelSet,
): Promise<LinkedKernels> {
  const schedules = program.steps
    .flatMap(({ kernels }) => kernels)
    .filter(({ loop, updates }) => loop.length + updates.length > 0);
  const encoded = schedules.map((schedule) => ({ schedule, bytes: encode(schedule, layout.addressOf) }));
  const asText = new TextDecoder('latin1');
  const ids = new Map<string, number>();
  const idOf = new Map<Schedule, number>();
  const fresh: Promise<KernelSpec>[] = [];
  let { nextId } = earlier;

  for (const { schedule, bytes } of encoded) {
    const watchdogs = watchdogsOf(schedule, program, layout);
    const key = asText.decode(bytes) + JSON.stringify(watchdogs);
    const id = earlier.ids.get(key) ?? nextId++;
    ids.set(key, id);
    idOf.set(schedule, id);
    if (id < earlier.nextId) continue;
    const cells = Int32Array.from(blocksOf(schedule.setup, 'cell'), layout.addressOf);
    fresh.push(WebAssembly.compile(bytes).then((module) => ({ id, module, cells, watchdogs })));
  }
  return { ids, nextId, idOf, fresh: await Promise.all(fresh) };
}

function blocksOf(tasks: Schedule['loop'], wanted: Code): Block[] {
  const blocks = new Map<string, Block>();
  for (const { op, twins } of tasks) {
    if (op.code === wanted) for (const { block } of twins ?? [op]) if (block) blocks.set(block.key, block);
  }
  return [...blocks.values()];
}

function watchdogsOf({ setup, loop }: Schedule, { expansions }: Program, layout: Layout): Watchdog[] {
  return blocksOf([...setup, ...loop], 'guard').map((alarm) => {
    const node = ownerOfAlarm(alarm);
    const reset = (expansions.get(node)?.memory ?? []).flatMap(({ key, bytes, initial = 0 }): Fill[] => {
      const address = layout.find(key);
      return address === undefined ? [] : [[address, bytes, initial]];
    });
    return { node, alarm: layout.addressOf(alarm), voices: alarm.voices, reset };
  });
}
