import type { Connector } from '../connector.ts';
import { EXPOSE, isConnectorElement, isNodeElement } from '../format.ts';
import type { PatchNode, PortRef } from '../node.ts';
import { own } from '../node-spec.ts';
import { contentsOf, type Patch } from '../patch.ts';
import type { Box, Point } from '../svg/geometry.ts';
import { formatTransform, multiply, transformWithin, translation } from '../svg/matrix.ts';
import type { Transaction } from '../svg/transaction.ts';
import { childElements, createElement, type SvgElement } from '../svg/tree.ts';
import {
  amountAttribute,
  connectorElement,
  containerOf,
  endAttributes,
  insertConnector,
  nodeElement,
} from './wiring.ts';

export const PORT_COLUMN = 240;
const PORT_ROW = 132;

/** A nested `<svg>`, which other tools leave in its own coordinates. */
export const contentsElement = (): SvgElement =>
  createElement('svg', { 'data-elementtype': 'contents' }, ['\n  ']);

export function subpatchElement(id: string, at: Point): { element: SvgElement; contents: SvgElement } {
  const element = nodeElement(id, 'subpatch', at);
  const contents = contentsElement();
  contents.parent = element;
  element.children.push(contents);
  return { element, contents };
}

/** Returns a function that makes names unique among those that it has been given. */
export function nameMaker(taken: Iterable<string> = []): (stem: string) => string {
  const names = new Set(taken);
  return (stem) => {
    let name = stem;
    for (let count = 2; names.has(name); count++) name = `${stem}-${count}`;
    names.add(name);
    return name;
  };
}

/** Moves an element to another container, with the transforms of the groups that it leaves. */
function relocate(
  transaction: Transaction,
  element: SvgElement,
  from: SvgElement,
  to: SvgElement,
  shift: Point,
): void {
  const matrix = multiply(translation(shift.x, shift.y), transformWithin(element, from));
  transaction.set(element, { transform: formatTransform(matrix) });
  transaction.insert(to, element);
}

const portKey = ({ node, port }: PortRef): string => `${node} ${port}`;

/** A subpatch's own ports cannot go into another one. */
export const canPack = ({ spec }: PatchNode): boolean => spec.role !== 'inlet' && spec.role !== 'outlet';

/** Turns nodes of one scope, which stand within `bounds`, into one node with a port for each signal that crossed. The artwork in `panel` goes in with them. */
export function packSubpatch(
  transaction: Transaction,
  patch: Patch,
  nodes: readonly [PatchNode, ...PatchNode[]],
  bounds: Box,
  panel: readonly SvgElement[] = [],
): SvgElement {
  const container = containerOf(patch, nodes[0]);
  const freshId = patch.document.idMaker();
  const id = freshId('subpatch');
  const { element, contents } = subpatchElement(id, bounds);
  transaction.insert(container, element);

  for (const artwork of panel) relocate(transaction, artwork, container, contents, { x: 0, y: 0 });
  for (const node of nodes) {
    relocate(transaction, node.element, container, contents, { x: 0, y: 0 });
    for (const [name, outer] of node.exposed)
      transaction.set(element, { [EXPOSE + (outer || name)]: outer || name });
  }

  const inside = new Set(nodes.map((node) => node.id));
  const freshName = nameMaker(
    nodes.flatMap(({ exposed }) => [...exposed].map(([name, outer]) => outer || name)),
  );
  const rows = { inlet: 0, outlet: 0 };
  const addPort = (
    type: 'inlet' | 'outlet',
    stem: string,
    source: PortRef,
  ): { inner: string; outer: PortRef } => {
    const name = freshName(stem);
    const signal = own(patch.node(source.node)?.spec.outputs ?? {}, source.port) ?? 'audio';
    const x = type === 'inlet' ? bounds.x - PORT_COLUMN : bounds.x + bounds.width + PORT_COLUMN / 3;
    const inner = freshId(type);
    transaction.insert(
      contents,
      nodeElement(inner, type, { x, y: bounds.y + PORT_ROW * rows[type]++ }, { name, signal }),
    );
    return { inner, outer: { node: id, port: name } };
  };

  const ports = new Map<string, PortRef>();
  for (const { element: cable, from, to } of patch.connectors.values()) {
    const [startsInside, endsInside] = [inside.has(from.node), inside.has(to.node)];
    if (endsInside) insertConnector(transaction, contents, cable);
    if (startsInside === endsInside) continue;
    let source = ports.get(portKey(from));
    if (!source && endsInside) {
      const { inner, outer } = addPort('inlet', to.port, from);
      insertConnector(transaction, container, connectorElement(from, outer));
      source = { node: inner, port: 'out' };
    } else if (!source) {
      const { inner, outer } = addPort('outlet', from.port, from);
      insertConnector(transaction, contents, connectorElement(from, { node: inner, port: 'in' }));
      source = outer;
    }
    ports.set(portKey(from), source);
    transaction.set(cable, endAttributes('from', source));
  }
  return element;
}

type Cable = Pick<Connector, 'element' | 'from' | 'to' | 'amount'>;

/** Takes an inlet or outlet out of the way: every cable into it is joined to every cable out of it. */
function bridge(cables: readonly Cable[], id: string): Cable[] {
  const feeds = cables.filter(({ from, to }) => to.node === id && from.node !== id);
  const bridged = cables.flatMap((cable) => {
    if (cable.to.node === id) return [];
    if (cable.from.node !== id) return [cable];
    return feeds.map(({ from, amount }) => ({ ...cable, from, amount: amount * cable.amount }));
  });
  // Two routes between the same ports become one connector.
  const joined = new Map<string, Cable>();
  for (const cable of bridged) {
    const ends = `${portKey(cable.from)} ${portKey(cable.to)}`;
    joined.set(ends, { ...cable, amount: cable.amount + (joined.get(ends)?.amount ?? 0) });
  }
  return [...joined.values()];
}

/** Puts a subpatch's nodes in its place, moved by `shift`, and returns them. */
export function unpackSubpatch(
  transaction: Transaction,
  patch: Patch,
  subpatch: PatchNode,
  shift: Point,
): SvgElement[] {
  const container = containerOf(patch, subpatch);
  const contents = contentsOf(subpatch.element);
  const inner = contents ? patch.nodesIn(contents) : [];
  const ids = new Set([subpatch.id, ...inner.map(({ id }) => id)]);
  const touched = [...patch.connectors.values()].filter(
    ({ from, to }) => ids.has(from.node) || ids.has(to.node),
  );

  const inwards = (ref: PortRef): PortRef =>
    (ref.node === subpatch.id && subpatch.innerPorts?.get(ref.port)) || ref;
  let cables: Cable[] = touched.map((cable) => ({
    ...cable,
    from: inwards(cable.from),
    to: inwards(cable.to),
  }));
  for (const node of inner) if (!canPack(node)) cables = bridge(cables, node.id);

  const kept = inner.filter(canPack);
  for (const { element, exposed } of inner) {
    transaction.set(
      element,
      Object.fromEntries(
        [...exposed].map(([name, outer]) => [EXPOSE + name, subpatch.exposed.get(outer || name)]),
      ),
    );
  }
  for (const { element } of touched) transaction.remove(element);
  if (contents) {
    for (const { element } of inner)
      transaction.set(element, { transform: formatTransform(transformWithin(element, contents)) });
    for (const { element } of inner) transaction.remove(element);
    // What is left is artwork, which came in with an inserted patch.
    const artwork = childElements(contents).filter(
      (child) => !isNodeElement(child) && !isConnectorElement(child),
    );
    for (const element of [...artwork, ...kept.map((node) => node.element)]) {
      relocate(transaction, element, contents, container, shift);
    }
  }
  for (const { element, from, to, amount } of cables) {
    const connector = element.parent ? connectorElement(from, to) : element;
    transaction.set(connector, {
      ...endAttributes('from', from),
      ...endAttributes('to', to),
      ...amountAttribute(amount),
    });
    insertConnector(transaction, container, connector);
  }
  transaction.remove(subpatch.element);
  return kept.map(({ element }) => element);
}

/** Shows a parameter on the face of the subpatch that its node stands in, or takes it off. */
export function setExposed(
  transaction: Transaction,
  patch: Patch,
  node: PatchNode,
  name: string,
  exposed: boolean,
): void {
  const subpatch = node.scope?.parent && patch.nodes.get(node.scope.parent);
  transaction.set(node.element, {
    [EXPOSE + name]: exposed ? nameMaker(subpatch?.innerPorts?.keys())(name) : undefined,
  });
}
