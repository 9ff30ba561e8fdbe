import type { Program } from '../compiler/compile.ts';
import type { EventLog, Install } from '../worklet/protocol.ts';
import type { FirstValues } from './cells.ts';
import type { LinkedKernels } from './kernels.ts';
import type { Layout } from './layout.ts';
import type { StagePlan } from './stage-nodes.ts';

/** A program with its addresses and its code. */
export interface Build {
  readonly program: Program;
  readonly layout: Layout;
  readonly kernels: LinkedKernels;
}

interface Setting {
  readonly stages: readonly StagePlan[];
  readonly firstStageId: number;
  readonly cells: FirstValues;
  readonly after: number | undefined;
}

/** The letter that makes the worklet run a build. */
export function installLetter({ program, layout, kernels }: Build, setting: Setting): Install {
  const { stages, firstStageId, cells, after } = setting;
  const expansions = [...program.expansions];
  const tables = new Set(expansions.flatMap(([, { tables }]) => tables.map(({ block }) => block.key)));
  const fills: number[] = [];
  const copies: number[] = [];
  for (const { block, address, heir } of layout.fresh) {
    const { key, bytes, initial = 0 } = block;
    if (!tables.has(key) && (initial !== 0 || address < layout.earlierEnd))
      fills.push(address, bytes, initial);
    if (heir) copies.push(heir.address, address, Math.min(bytes, heir.bytes));
  }

  const events = expansions.flatMap(([node, { events }]) =>
    events.map(({ name, head, records, length }): EventLog => {
      return {
        node,
        name,
        length,
        voices: head.voices,
        head: layout.addressOf(head),
        records: layout.addressOf(records),
      };
    }),
  );

  return {
    type: 'install',
    heapEnd: layout.end,
    fills: Float64Array.from(fills.concat(cells.fills.flat())),
    copies: Float64Array.from(copies),
    changes: cells.changes,
    kernels: kernels.fresh,
    stages: stages.map(({ inputs, outputs }, index) => ({
      id: firstStageId + index,
      steps: program.steps
        .filter(({ stage }) => stage === index)
        .map((step) => ({
          lockstep: step.lockstep,
          kernels: step.kernels.flatMap((kernel) => kernels.idOf.get(kernel) ?? []),
        })),
      inputs: inputs.map(({ jack }) => jack),
      outputs: outputs.map(({ jack }) => jack),
    })),
    master: { node: '', addresses: program.master.map(layout.addressOf), stride: 1 },
    events,
    after,
  };
}
