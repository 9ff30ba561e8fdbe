import type { FaultReport } from '../../graph/fault.ts';
import type { Patch } from '../../graph/patch.ts';
import { statusFault } from '../binding/status-fault.ts';
import type { Netlist } from '../dsp/netlist.ts';
import type { NodeType, Status } from '../node-type.ts';

/** Why a patch cannot be exported: a fault for each node that is in the way. */
export class ExportRefusal extends Error {
  readonly faults: readonly FaultReport[];

  /** `reasons` are by node id. */
  constructor(patch: Patch<NodeType>, reasons: ReadonlyMap<string, string>) {
    const faults = [...reasons].map(([id, text]) => statusFault(patch, id, { kind: 'error', text }));
    super(faults.map(({ message }) => message).join('\n'));
    this.faults = faults;
  }
}

function obstacleOf(type: NodeType, status: Status | undefined): string | undefined {
  if (status?.kind === 'error') return status.text;
  if (type.hosted) return undefined;
  const refusal = `A "${type.type}" cannot be exported`;
  if (type.engine === 'web-audio') return `${refusal}, as it is one of the browser's own nodes.`;
  if (type.midi) return `${refusal}, as it needs a MIDI device of its own.`;
  if (type.controller) return `${refusal}, as a part of it runs in the app.`;
  // A stand-in warns of what it leaves out.
  return type.standIn && status ? `${refusal}. ${status.text}` : undefined;
}

/** By node id: why it would be silent or wrong in an export. The netlist has its stand-ins already. */
export function obstaclesIn({ nodes }: Netlist, statuses: ReadonlyMap<string, Status>): Map<string, string> {
  return new Map(
    [...nodes].flatMap(([id, { type }]) => {
      const obstacle = obstacleOf(type, statuses.get(id));
      return obstacle === undefined ? [] : [[id, obstacle]];
    }),
  );
}
