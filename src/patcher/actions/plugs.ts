import { portsOf } from '../../../graph/connector.ts';
import type { PortRef } from '../../../graph/node.ts';
import { type NodeSpec, own, type Signal } from '../../../graph/node-spec.ts';
import type { Plug, Workbench } from '../workbench.ts';

export const otherEnd = (end: Plug['end']): Plug['end'] => (end === 'from' ? 'to' : 'from');

/** The two ends of a cable, output first. */
export const inOrder = (fixed: Plug, other: PortRef): [from: PortRef, to: PortRef] =>
  fixed.end === 'from' ? [fixed, other] : [other, fixed];

export const signalOf = (spec: NodeSpec, end: Plug['end'], port: string): Signal =>
  own(end === 'from' ? spec.outputs : spec.inputs, port) ?? 'control';

export function signalAt({ patch }: Workbench, { node, port, end }: Plug): Signal {
  const spec = patch.node(node)?.spec;
  return spec ? signalOf(spec, end, port) : 'audio';
}

/** The port of `spec` that a cable from `fixed` most likely means: the first with the same kind of signal. */
export function bestPort(
  bench: Workbench,
  fixed: Plug,
  spec: NodeSpec,
  allowed = (_: string): boolean => true,
): string | undefined {
  const end = otherEnd(fixed.end);
  const ports = portsOf({ spec }, end).filter(allowed);
  const wanted = signalAt(bench, fixed);
  return ports.find((port) => signalOf(spec, end, port) === wanted) ?? ports[0];
}
