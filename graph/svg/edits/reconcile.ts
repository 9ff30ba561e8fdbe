import type { Transaction } from '../transaction.ts';
import { cloneNode, type SvgElement, type SvgNode } from '../tree.ts';

/**
 * Edits `current` until it reads as `wanted`. Elements that are in both stay the same objects, so
 * typing in the source keeps the selection, and redraws and rewires only what changed.
 */
export function reconcile(transaction: Transaction, current: SvgElement, wanted: SvgElement): void {
  if (!sameTags(current, wanted)) {
    transaction.setTag(current, { attributes: wanted.attributes, source: wanted.source });
  }
  current.position = wanted.position;

  const partners = pairUp(current.children, wanted.children);
  const kept = new Set(partners);
  for (let index = current.children.length - 1; index >= 0; index--) {
    if (!kept.has(current.children[index])) transaction.removeAt(current, index);
  }
  wanted.children.forEach((child, index) => {
    const partner = partners[index];
    if (!partner) transaction.insertAt(current, index, cloneNode(child));
    else if (partner.type === 'element' && child.type === 'element') reconcile(transaction, partner, child);
  });
}

function sameTags(a: SvgElement, b: SvgElement): boolean {
  return (
    a.source?.start === b.source?.start &&
    a.source?.end === b.source?.end &&
    JSON.stringify(a.attributes) === JSON.stringify(b.attributes)
  );
}

/** What must be equal for one node to be edited into another. */
function identity(node: SvgNode): string {
  if (node.type === 'element') return `<${node.name} ${node.attributes.id ?? ''}`;
  // The DOCTYPE may have redefined the entity, so a node with expanded markup is never taken as unchanged.
  return node.children.length > 0 ? '' : `${node.type} ${node.source ?? node.value} ${node.value}`;
}

/** Also tells apart elements that have no id, so that one is not edited into its neighbour. */
function fingerprint(node: SvgNode): string {
  const nameless = node.type === 'element' && node.attributes.id === undefined;
  return nameless ? identity(node) + JSON.stringify(node.attributes) : identity(node);
}

/** For each wanted node, the current one to keep for it, in rising order. */
function pairUp(current: readonly SvgNode[], wanted: readonly SvgNode[]): (SvgNode | undefined)[] {
  const matches = (a: SvgNode | undefined, b: SvgNode | undefined, key: typeof identity): boolean =>
    a !== undefined && b !== undefined && key(a) !== '' && key(a) === key(b);

  let tail = 0;
  while (matches(current.at(-1 - tail), wanted.at(-1 - tail), fingerprint)) tail++;
  const candidates = current.slice(0, current.length - tail);
  const elementPlaces = new Map(candidates.map((node, index) => [fingerprint(node), index]));

  let next = 0;
  const partners = wanted.slice(0, wanted.length - tail).map((node) => {
    if (matches(candidates[next], node, identity)) return candidates[next++];
    const place = node.type === 'element' ? (elementPlaces.get(fingerprint(node)) ?? -1) : -1;
    if (place < next) return undefined;
    next = place + 1;
    return candidates[place];
  });
  return partners.concat(current.slice(current.length - tail));
}
