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

/** Whether a name is that of the cable's port, or of the type of its node, as `clock` is for a clock's `out`. */
export const isNamesake = ({ patch }: Workbench, fixed: Plug, name: string): boolean =>
  name === fixed.port || name === patch.node(fixed.node)?.type?.type;

/** The port of `spec` that a cable from `fixed` most likely means: one with its kind of signal, and best its name. */
export function bestPort(
  bench: Workbench,
  fixed: Plug,
  spec: NodeSpec,
  allowed = (_: string): boolean => true,
): string | undefined {
  const end = otherEnd(fixed.end);
  const ports = portsOf({ spec }, end).filter(allowed);
  const wanted = signalAt(bench, fixed);
  const fitting = ports.filter((port) => signalOf(spec, end, port) === wanted);
  return fitting.find((port) => isNamesake(bench, fixed, port)) ?? fitting[0] ?? ports[0];
}
