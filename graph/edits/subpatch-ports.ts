// Rules that keep a subpatch's ports and the cables at them whole, while its inside is edited.
import { groupBy } from '../../common/collections.ts';
import { portsOf, samePort } from '../connector.ts';
import { EXPOSE, normalName, PARAM } from '../format.ts';
import type { PatchNode, PortRef } from '../node.ts';
import type { Patch } from '../patch.ts';
import type { Transaction } from '../svg/transaction.ts';
import type { SvgElement } from '../svg/tree.ts';
import { canPack, nameMaker } from './subpatch.ts';
import { endAttributes } from './wiring.ts';

/** The attributes by which a node names ports of the subpatch around it, with those names. */
function portNames(node: PatchNode): [attribute: string, name: string][] {
  const exposed = [...node.exposed].map(([name, outer]): [string, string] => [EXPOSE + name, outer || name]);
  return canPack(node) ? exposed : [[`${PARAM}name`, normalName(String(node.params.name))], ...exposed];
}

/** Gives nodes that have just arrived in a subpatch, as by a paste, port names that it does not have yet. */
export function renameArrivals(
  transaction: Transaction,
  patch: Patch,
  arrivals: readonly SvgElement[],
): void {
  const nodes = new Set(arrivals.flatMap((element) => patch.nodes.get(element) ?? []));
  for (const [scope, arrived] of groupBy(nodes, (node) => node.scope)) {
    if (!scope) continue;
    const residents = patch.nodesIn(scope).filter((node) => !nodes.has(node));
    const freshName = nameMaker(residents.flatMap(portNames).map(([, name]) => name));
    for (const node of arrived) {
      for (const [attribute, name] of portNames(node)) {
        const fresh = freshName(name);
        if (fresh !== name) transaction.set(node.element, { [attribute]: fresh });
      }
    }
  }
}

/**
 * Why an inlet or outlet cannot be given this name, if it cannot. With an empty or a duplicate name the
 * subpatch would lose that port, and the cables at it.
 */
export function portNameProblem(patch: Patch, ref: PortRef, text: string): string | undefined {
  const { node: id, port } = patch.resolve(ref);
  const node = patch.node(id);
  if (!node || canPack(node) || port !== 'name') return undefined;
  const name = normalName(text);
  if (!name) return 'a port needs a name';
  const others = patch.nodesIn(node.scope).filter((other) => other !== node);
  const isTaken = others.flatMap(portNames).some(([, taken]) => taken === name);
  return isTaken ? `there is a port "${name}" already` : undefined;
}

interface OuterCableEnd {
  readonly cable: SvgElement;
  readonly end: 'from' | 'to';
  readonly port: PortRef;
  /** The port inside the subpatch that the cable reaches. */
  readonly inner: PortRef;
}

function outerCableEnds(patch: Patch): OuterCableEnd[] {
  return [...patch.connectors.values()].flatMap((connector) =>
    (['from', 'to'] as const).flatMap((end) => {
      const [port, inner] = [connector[end], patch.resolve(connector[end])];
      return inner === port ? [] : { cable: connector.element, end, port, inner };
    }),
  );
}

/**
 * Returns a follow-up edit that keeps the cables outside a subpatch valid: one whose port was renamed follows
 * it, and one whose port was taken away is removed.
 */
export function outerCableKeeper(patch: Patch): (transaction: Transaction) => void {
  let [before, now, rewired] = [[] as OuterCableEnd[], outerCableEnds(patch), false];
  patch.subscribe((change) => {
    rewired = change.rewired;
  });
  patch.document.subscribe(() => {
    [before, now, rewired] = rewired ? [now, outerCableEnds(patch), false] : [[], now, false];
  });

  return (transaction) => {
    for (const { cable, end, port, inner } of before) {
      const [current, subpatch] = [patch.connectors.get(cable)?.[end], patch.node(port.node)];
      if (!current || !subpatch || !samePort(current, port) || subpatch.innerPorts?.has(port.port)) continue;
      const renamed = portsOf(subpatch, end)
        .map((name) => ({ node: port.node, port: name }))
        .find((candidate) => samePort(patch.resolve(candidate), inner));
      if (renamed) transaction.set(cable, endAttributes(end, renamed));
      else transaction.remove(cable);
    }
  };
}
