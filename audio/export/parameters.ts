import type { PatchNode } from '../../graph/node.ts';
import { isNumberParam, own } from '../../graph/node-spec.ts';
import type { Patch } from '../../graph/patch.ts';
import type { KnobRange, NodeType } from '../node-type.ts';

/** A knob at the top of the patch. */
export interface Parameter extends KnobRange {
  readonly id: string;
  readonly name: string;
  /** Where it stands in the patch, from 0 to 1. */
  readonly value: number;
  /** Of `min` and `max`. It may be empty. */
  readonly unit: string;
}

/** A knob has the unit of what it turns, if that is one unit and its cables do not scale it. */
function unitOf(patch: Patch<NodeType>, { id }: PatchNode): string {
  const units = patch
    .cablesOf(id)
    .filter(({ from }) => from.node === id)
    .map(({ to, amount }) => {
      const { node, port } = patch.resolve(to);
      const spec = patch.node(node)?.spec;
      if (!spec || amount !== 1) return '';
      const param = own(spec.params, port);
      if (param) return (isNumberParam(param) && param.unit) || '';
      return own(spec.inputs, port) === 'pitch' ? 'st' : '';
    });
  return new Set(units).size === 1 ? (units[0] as string) : '';
}

/** In the order of the file. */
export function parametersOf(patch: Patch<NodeType>): Parameter[] {
  return patch.nodesIn(undefined).flatMap((node) => {
    const { id, type, label, params } = node;
    if (type?.hosted?.role !== 'parameter') return [];
    const name = node.attributes['data-label'] ? label : id;
    return { id, name, value: Number(params.value), unit: unitOf(patch, node), ...type.hosted.range(params) };
  });
}
