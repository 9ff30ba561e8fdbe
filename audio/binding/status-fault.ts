import { type FaultReport, reportFault } from '../../graph/fault.ts';
import { describeNode } from '../../graph/node.ts';
import type { Patch } from '../../graph/patch.ts';
import type { NodeType, Status } from '../node-type.ts';

/** What a playing node has to say, placed in the file like any other fault. */
export function statusFault(patch: Patch<NodeType>, nodeId: string, { text }: Status): FaultReport {
  const element = patch.node(nodeId)?.element ?? patch.document.root;
  return reportFault({ element, message: `${describeNode(element)}: ${text}` });
}
