import { choices, type Fault } from './fault.ts';
import { normalName } from './format.ts';
import type { PatchNode, PortRef } from './node.ts';
import { inputPorts } from './node-spec.ts';
import type { Attributes, SvgElement } from './svg/tree.ts';
import { parseNumber } from './values/parse-value.ts';

/** A connector element as it was last read, with its default ports filled in. */
export interface Connector {
  readonly element: SvgElement;
  /** The attributes that were read. */
  readonly attributes: Attributes;
  readonly from: PortRef;
  readonly to: PortRef;
  readonly amount: number;
  /** Both ends are ports that exist, on nodes whose types we have. */
  readonly playable: boolean;
  readonly faults: readonly Fault[];
}

export const samePort = (a: PortRef, b: PortRef): boolean => a.node === b.node && a.port === b.port;

/** An inlet's input and an outlet's output are the subpatch's ports, and take no connector from inside. */
export const portsOf = ({ spec }: Pick<PatchNode, 'spec'>, end: 'from' | 'to'): string[] => {
  if (spec.role === (end === 'from' ? 'outlet' : 'inlet')) return [];
  return end === 'from' ? Object.keys(spec.outputs) : inputPorts(spec);
};

export function readConnector(
  element: SvgElement,
  nodeById: (id: string) => PatchNode | undefined,
): Connector {
  const { attributes } = element;
  const ids = { from: attributes['data-from']?.trim() ?? '', to: attributes['data-to']?.trim() ?? '' };
  const faults: Fault[] = [];
  const complain = (cause: string): void => {
    faults.push({ element, message: `Connector from "${ids.from}" to "${ids.to}": ${cause}` });
  };

  const readEnd = (end: 'from' | 'to'): PortRef => {
    const node = nodeById(ids[end]);
    const named = normalName(attributes[`data-${end}-port`]);
    if (!node) complain(ids[end] ? `there is no node "${ids[end]}"` : `data-${end} is missing`);
    if (!node?.type) return { node: ids[end], port: named || (end === 'from' ? 'out' : 'in') };
    const ports = portsOf(node, end);
    const port = named || (ports[0] ?? '');
    if (!ports.includes(port)) {
      const side = end === 'from' ? 'output' : 'input';
      complain(`"${node.id}" has no ${side}${named ? ` "${named}"; ${choices(ports)}` : ''}`);
    }
    return { node: node.id, port };
  };

  const [from, to] = [readEnd('from'), readEnd('to')];
  const [source, target] = [nodeById(from.node), nodeById(to.node)];
  if (source && target && source.scope !== target.scope) complain("it crosses a subpatch's edge");

  const amount = parseNumber(attributes['data-amount'] ?? '1');
  if (amount.problem !== undefined) complain(`amount: ${amount.problem}`);

  const playable = faults.length === 0 && source?.type !== undefined && target?.type !== undefined;
  return {
    element,
    attributes,
    from,
    to,
    amount: amount.problem === undefined ? amount.value : 1,
    playable,
    faults,
  };
}
