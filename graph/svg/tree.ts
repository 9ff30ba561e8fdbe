import type { INode } from 'svgson';

export const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';

export const XLINK_NAMESPACE = 'http://www.w3.org/1999/xlink';

/** Decoded values. A change replaces the whole object, so identity tells whether it changed. */
export type Attributes = Readonly<Record<string, string>>;

/** An element's tags as they were read, so that what no edit touched is written back as it was. */
export interface TagSource {
  readonly start: string;
  /** Empty for a self-closing tag. */
  readonly end: string;
  readonly attributes: Attributes;
}

/** Both count from 1. */
export interface TextPosition {
  readonly line: number;
  readonly column: number;
}

/** An svgson `INode` that knows its parent and its source. Change it only through a transaction. */
export interface SvgElement extends INode {
  readonly type: 'element';
  attributes: Attributes;
  readonly children: SvgNode[];
  parent: SvgElement | undefined;
  source: TagSource | undefined;
  /** Where the element stood in the text that it was last read from. */
  position: TextPosition | undefined;
}

/** Anything that is not an element. A leaf never changes: an edit replaces it. */
export interface SvgLeaf extends INode {
  /** `text` includes CDATA. `other` is a comment, a processing instruction or the prolog. */
  readonly type: 'text' | 'other';
  /** What the text expands to, where it refers to an entity that holds markup. Not editable. */
  readonly children: SvgNode[];
  parent: SvgElement | undefined;
  readonly source: string | undefined;
}

export type SvgNode = SvgElement | SvgLeaf;

export type AttributeValues = Readonly<Record<string, string | number | undefined>>;

// Characters that XML 1.0 cannot hold, even escaped. A file with one would never open again.
const NOT_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

const writable = (text: string): string => text.replace(NOT_XML, '\uFFFD');

/** Applies `values` over `base`, keeping its order. `undefined` removes an attribute. */
export function mergeAttributes(base: Attributes, values: AttributeValues): Attributes {
  const merged = { ...base };
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined) delete merged[name];
    else merged[name] = writable(String(value));
  }
  return merged;
}

export function createElement(
  name: string,
  attributes: AttributeValues = {},
  children: readonly (SvgNode | string)[] = [],
): SvgElement {
  const element: SvgElement = {
    type: 'element',
    name,
    value: '',
    attributes: mergeAttributes({}, attributes),
    children: children.map((child) => (typeof child === 'string' ? createText(child) : child)),
    parent: undefined,
    source: undefined,
    position: undefined,
  };
  for (const child of element.children) child.parent = element;
  return element;
}

export function createLeaf(
  type: SvgLeaf['type'],
  value: string,
  source?: string,
  children: SvgNode[] = [],
): SvgLeaf {
  return { type, name: '', value, attributes: {}, children, parent: undefined, source };
}

export const createText = (value: string): SvgLeaf => createLeaf('text', writable(value));

/** A deep copy with no parent. */
export function cloneNode(node: SvgElement): SvgElement;
export function cloneNode(node: SvgNode): SvgNode;
export function cloneNode(node: SvgNode): SvgNode {
  if (node.type !== 'element') return { ...node, parent: undefined };
  const copy: SvgElement = { ...node, parent: undefined, children: node.children.map(cloneNode) };
  for (const child of copy.children) child.parent = copy;
  return copy;
}

export const isElement = (node: SvgNode): node is SvgElement => node.type === 'element';

/** Whether this is a reference to an entity that holds elements. */
export const isEntityMarkup = (node: SvgNode): boolean => !isElement(node) && node.children.length > 0;

export const isBlank = (node: SvgNode | undefined): boolean =>
  node?.type === 'text' && node.children.length === 0 && !/[^ \t\r\n]/.test(node.value);

export const childElements = (element: SvgElement): SvgElement[] => element.children.filter(isElement);

/** The name without its prefix: `rect` for `svg:rect`. */
export const localName = (element: SvgElement): string => element.name.slice(element.name.indexOf(':') + 1);

/** Visits `node` and the elements in it, in document order. Return `false` to skip an element's children. */
export function walk(node: SvgNode, visit: (element: SvgElement) => unknown): void {
  if (node.type !== 'element' || visit(node) === false) return;
  for (const child of node.children) walk(child, visit);
}

/** The nearest of `element` and its ancestors that passes `test`. */
export function closest(
  element: SvgElement | undefined,
  test: (element: SvgElement) => boolean,
): SvgElement | undefined {
  let candidate = element;
  while (candidate && !test(candidate)) candidate = candidate.parent;
  return candidate;
}

/** The namespace that `prefix` stands for at `element`. The empty prefix is the default namespace. */
export function lookupNamespace(element: SvgElement, prefix: string): string | undefined {
  const name = prefix ? `xmlns:${prefix}` : 'xmlns';
  return closest(element, (scope) => name in scope.attributes)?.attributes[name];
}

/** Fragments and hand-typed files declare no namespace, and are taken for SVG. */
export function namespaceOf(element: SvgElement): string | undefined {
  const prefix = element.name.slice(0, Math.max(0, element.name.indexOf(':')));
  return lookupNamespace(element, prefix) ?? (prefix ? undefined : SVG_NAMESPACE);
}

/** What a new, unprefixed element needs to be SVG inside `parent`, in a file that writes `svg:g`. */
export function namespaceAttributes(parent: SvgElement): Attributes {
  const needed = parent.name.includes(':') && lookupNamespace(parent, '') === undefined;
  return needed ? { xmlns: SVG_NAMESPACE } : {};
}

export function textContent(node: SvgNode): string {
  if (node.type === 'other') return '';
  return node.children.length > 0 ? node.children.map(textContent).join('') : node.value;
}
