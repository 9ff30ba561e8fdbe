// The ports that no type declares: those of a subpatch, its inlets and outlets, and a node whose type is missing.
import type { Connector } from './connector.ts';
import type { Fault } from './fault.ts';
import { normalName } from './format.ts';
import { describeNode, type PatchNode, type PortRef } from './node.ts';
import {
  type NodeSpec,
  own,
  type Param,
  type ParamValue,
  type Ports,
  SIGNALS,
  type Signal,
} from './node-spec.ts';

const chosenSignal = ({ params }: PatchNode): Signal =>
  SIGNALS.find((kind) => kind === params.signal) ?? 'audio';

/** Gives the ports of an inlet, an outlet, a send or a receive the kind of signal that it is set to. */
export function withChosenSignal<Type extends NodeSpec>(node: PatchNode<Type>): PatchNode<Type> {
  const signal = chosenSignal(node);
  const { inputs, outputs } = node.spec;
  if ((outputs.out ?? inputs.in) === signal) return node;
  const retyped = (ports: Ports): Ports =>
    Object.fromEntries(Object.keys(ports).map((name) => [name, signal]));
  return { ...node, spec: { ...node.spec, inputs: retyped(inputs), outputs: retyped(outputs) } };
}

/** Gives a subpatch a port for each inlet and outlet in it, and a knob for each exposed parameter. */
export function withInnerPorts<Type extends NodeSpec>(
  subpatch: PatchNode<Type>,
  inner: readonly PatchNode[],
): PatchNode<Type> {
  const innerPorts = new Map<string, PortRef>();
  const ports: Record<'inlet' | 'outlet', [string, Signal][]> = { inlet: [], outlet: [] };
  const params: [string, Param][] = [];
  const values: [string, ParamValue][] = [];
  const faults: Fault[] = [...subpatch.faults];

  const addPort = (name: string, { element, id }: PatchNode, port: string): boolean => {
    if (name && !innerPorts.has(name)) return innerPorts.set(name, { node: id, port }).has(name);
    const cause = name ? `its subpatch already has a port "${name}"` : 'its port needs a name';
    faults.push({ element, message: `${describeNode(element)}: ${cause}` });
    return false;
  };

  for (const node of inner) {
    const { role } = node.spec;
    if (role === 'inlet' || role === 'outlet') {
      const name = normalName(String(node.params.name));
      if (addPort(name, node, role === 'inlet' ? 'in' : 'out')) ports[role].push([name, chosenSignal(node)]);
    }
    for (const [name, outerName] of node.exposed) {
      const param = own(node.spec.params, name);
      if (param && addPort(outerName || name, node, name)) {
        params.push([outerName || name, { ...param, hidden: false }]);
        values.push([outerName || name, node.params[name] ?? param.default]);
      }
    }
  }

  const spec: NodeSpec = {
    ...subpatch.spec,
    inputs: Object.fromEntries(ports.inlet),
    outputs: Object.fromEntries(ports.outlet),
    params: Object.fromEntries(params),
  };
  return { ...subpatch, spec, params: Object.fromEntries(values), innerPorts, faults };
}

/** Gives a placeholder the ports that its cables name, so that they can be drawn. */
export function withCablePorts<Type extends NodeSpec>(
  node: PatchNode<Type>,
  cables: readonly Connector[],
): PatchNode<Type> {
  const portsAt = (end: 'from' | 'to'): Record<string, Signal> =>
    Object.fromEntries(
      cables.filter((cable) => cable[end].node === node.id).map((cable) => [cable[end].port, 'audio']),
    );
  return { ...node, spec: { ...node.spec, inputs: portsAt('to'), outputs: portsAt('from') } };
}
