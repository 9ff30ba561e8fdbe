// The edits that make a patch. Each takes the patch as it was before the transaction began.

import { type Connector, portsOf, samePort } from '../connector.ts';
import { isConnectorElement, isNodeElement, normalName, PARAM } from '../format.ts';
import type { PatchNode, PortRef } from '../node.ts';
import { isPortParam, own, type ParamValue, type ParamValues } from '../node-spec.ts';
import type { Patch } from '../patch.ts';
import type { Point } from '../svg/geometry.ts';
import { formatTransform, translation } from '../svg/matrix.ts';
import type { Transaction } from '../svg/transaction.ts';
import { type AttributeValues, childElements, createElement, type SvgElement } from '../svg/tree.ts';
import { isEnvelope, suitableAmount } from './amount.ts';

export function nodeElement(id: string, type: string, at: Point, params: ParamValues = {}): SvgElement {
  return createElement('g', {
    id,
    'data-elementtype': 'node',
    'data-nodetype': type,
    ...Object.fromEntries(Object.entries(params).map(([name, value]) => [PARAM + name, String(value)])),
    transform: formatTransform(translation(Math.round(at.x), Math.round(at.y))),
  });
}

export const endAttributes = (end: 'from' | 'to', { node, port }: PortRef): AttributeValues => ({
  [`data-${end}`]: node,
  [`data-${end}-port`]: port,
});

export const amountAttribute = (amount: number): AttributeValues => ({
  'data-amount': amount === 1 ? undefined : Number(amount.toPrecision(12)),
});

export function connectorElement(from: PortRef, to: PortRef, amount = 1): SvgElement {
  return createElement('path', {
    'data-elementtype': 'connector',
    ...endAttributes('from', from),
    ...endAttributes('to', to),
    ...amountAttribute(amount),
  });
}

/**
 * Inserts a connector after all others, so that if it closes a loop it is the one that is delayed. It goes
 * before the nodes where it can, so that it is drawn beneath them.
 */
export function insertConnector(
  transaction: Transaction,
  container: SvgElement,
  connector: SvgElement,
): void {
  const siblings = childElements(container).filter((sibling) => sibling !== connector);
  const before = siblings.slice(siblings.findLastIndex(isConnectorElement) + 1).find(isNodeElement);
  transaction.insert(container, connector, before);
}

export const containerOf = (patch: Patch, { scope }: PatchNode): SvgElement => scope ?? patch.document.root;

/** Whether both ports exist in the same subpatch, and no connector but `except` joins them yet. */
export function canConnect(patch: Patch, from: PortRef, to: PortRef, except?: SvgElement): boolean {
  const [source, target] = [patch.node(from.node), patch.node(to.node)];
  if (!source?.type || !target?.type || source.scope !== target.scope) return false;
  const joinsThem = (cable: Connector): boolean =>
    cable.element !== except && samePort(cable.from, from) && samePort(cable.to, to);
  return (
    portsOf(source, 'from').includes(from.port) &&
    portsOf(target, 'to').includes(to.port) &&
    !patch.cablesOf(to.node).some(joinsThem)
  );
}

function amountBetween(patch: Patch, from: PortRef, to: PortRef): number {
  const [source, target] = [patch.node(from.node), patch.node(to.node)];
  return source && target ? suitableAmount(source, from.port, target, to.port) : 1;
}

/**
 * Turns an untouched knob down when an envelope is cabled to it. A cable adds to its knob, so an amplifier
 * left wide open would go on sounding between the notes.
 */
function makeRoomForEnvelope(transaction: Transaction, patch: Patch, from: PortRef, to: PortRef): void {
  const [source, target] = [patch.node(from.node), patch.node(to.node)];
  const param = target && own(target.spec.params, to.port);
  if (!source || !isPortParam(param) || param.restsAt === undefined || !isEnvelope(source, from.port)) return;
  if (target?.params[to.port] === param.default) setParam(transaction, patch, to, param.restsAt);
}

/** Returns the new connector, or nothing if the ports cannot be joined. */
export function connect(
  transaction: Transaction,
  patch: Patch,
  from: PortRef,
  to: PortRef,
): SvgElement | undefined {
  const target = patch.node(to.node);
  if (!target || !canConnect(patch, from, to)) return undefined;
  const connector = connectorElement(from, to, amountBetween(patch, from, to));
  insertConnector(transaction, containerOf(patch, target), connector);
  makeRoomForEnvelope(transaction, patch, from, to);
  return connector;
}

/** Moves a cable's ends. It keeps its amount, unless that was meant for other units. */
export function repatch(
  transaction: Transaction,
  patch: Patch,
  cable: Connector,
  from: PortRef,
  to: PortRef,
): void {
  const suitable = amountBetween(patch, from, to);
  transaction.set(cable.element, {
    ...(samePort(from, cable.from) ? {} : endAttributes('from', from)),
    ...(samePort(to, cable.to) ? {} : endAttributes('to', to)),
    ...(suitable === amountBetween(patch, cable.from, cable.to) ? {} : amountAttribute(suitable)),
  });
}

/**
 * A node can be dropped into a cable if it has an input and an output, and no cable but those to its knobs.
 */
export function canSplice(patch: Patch, node: PatchNode): boolean {
  const { inputs, outputs, role } = node.spec;
  const passes = Object.keys(inputs).length > 0 && Object.keys(outputs).length > 0;
  const isCabled = patch.cablesOf(node.id).some(({ to }) => to.node !== node.id || to.port in inputs);
  return passes && !isCabled && role !== 'inlet' && role !== 'outlet';
}

/** Routes a cable through a node. The amount stays on the leg that reaches the old target. */
export function splice(transaction: Transaction, patch: Patch, cable: Connector, node: PatchNode): void {
  const [input = '', output = ''] = [portsOf(node, 'to')[0], portsOf(node, 'from')[0]];
  transaction.set(cable.element, endAttributes('from', { node: node.id, port: output }));
  const firstLeg = connectorElement(cable.from, { node: node.id, port: input });
  // Ahead of the old cable, so that a loop is still closed by the same connector.
  transaction.insert(cable.element.parent ?? containerOf(patch, node), firstLeg, cable.element);
}

/** Sets a parameter on the node that has it, which for a subpatch's knob is a node inside. */
export function setParam(transaction: Transaction, patch: Patch, ref: PortRef, value: ParamValue): void {
  const { node, port } = patch.resolve(ref);
  const element = patch.node(node)?.element;
  if (!element) return;
  const spelling = Object.keys(element.attributes).find((name) => normalName(name) === PARAM + port);
  transaction.set(element, { [spelling ?? PARAM + port]: String(value) });
}

/** Gives a fresh id to each node that has none, or has another node's. */
export function repairIds(transaction: Transaction, patch: Patch): void {
  const nameless = [...patch.nodes.values()].filter((node) => patch.node(node.id) !== node);
  if (nameless.length === 0) return;
  const freshId = patch.document.idMaker();
  for (const { element, id, spec } of nameless) {
    let fresh = freshId(id || spec.type || 'node');
    // A dangling connector that names this id must not come alive by accident.
    while (patch.cablesOf(fresh).length > 0) fresh = freshId(fresh);
    transaction.set(element, { id: fresh });
  }
}
