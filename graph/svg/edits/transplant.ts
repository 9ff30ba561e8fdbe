import type { SvgDocument } from '../document.ts';
import type { Transaction } from '../transaction.ts';
import {
  childElements,
  closest,
  createElement,
  createLeaf,
  createText,
  isElement,
  localName,
  lookupNamespace,
  type SvgElement,
  type SvgNode,
  walk,
  XLINK_NAMESPACE,
} from '../tree.ts';
import { referencedIds } from './references.ts';

/** Written afresh from decoded values, since the source text may use its own file's entities. */
function respell(node: SvgNode): SvgNode[] {
  if (isElement(node)) return [createElement(node.name, node.attributes, node.children.flatMap(respell))];
  if (node.type === 'other') return [createLeaf('other', node.value, node.source)];
  return node.children.length > 0 ? node.children.flatMap(respell) : [createText(node.value)];
}

/** A copy of `element` that can stand inside `destination`, in any document: it declares what prefixes it needs. */
export function transplant(element: SvgElement, destination: SvgElement): SvgElement {
  const declarations: Record<string, string | undefined> = {};
  walk(element, ({ name, attributes }) => {
    for (const qualified of [name, ...Object.keys(attributes)]) {
      const [prefix = '', rest] = qualified.split(':');
      if (rest === undefined || prefix.startsWith('xml')) continue;
      const namespace =
        lookupNamespace(element, prefix) ?? (prefix === 'xlink' ? XLINK_NAMESPACE : undefined);
      if (namespace !== lookupNamespace(destination, prefix)) declarations[`xmlns:${prefix}`] = namespace;
    }
  });
  return createElement(
    element.name,
    { ...declarations, ...element.attributes },
    element.children.flatMap(respell),
  );
}

/** The gradients, markers, clip paths and the like in `svg` that `users` refer to, directly or not, less those `held`. */
export function dependenciesOf(
  svg: SvgDocument,
  users: readonly SvgElement[],
  held: readonly SvgElement[],
): SvgElement[] {
  const known = new Set(held);
  const isKnown = (element: SvgElement | undefined): boolean => !!closest(element, (step) => known.has(step));
  const queue = [...users];
  for (const user of queue) {
    for (const id of referencedIds(user)) {
      const target = svg.byId(id);
      if (!target || target === svg.root || isKnown(target)) continue;
      known.add(target);
      queue.push(target);
    }
  }
  return queue.slice(users.length).filter(({ parent }) => !isKnown(parent));
}

/** The root's `<defs>`, which is made if there is none. */
export function defsOf(svg: SvgDocument, transaction: Transaction): SvgElement {
  const children = childElements(svg.root);
  const existing = children.find((child) => localName(child) === 'defs');
  if (existing) return existing;
  const defs = createElement('defs');
  const first = children.find((child) => !['title', 'desc'].includes(localName(child)));
  transaction.insert(svg.root, defs, first);
  return defs;
}
