import { applyChange, type Change, changesNothing, type Tag, type Update } from './diff.ts';
import {
  type AttributeValues,
  closest,
  createText,
  isBlank,
  isElement,
  localName,
  mergeAttributes,
  namespaceAttributes,
  type SvgElement,
  type SvgNode,
} from './tree.ts';

/** The only way to change a document. Each call takes effect at once and is recorded. */
export class Transaction {
  readonly #record: (change: Change) => void;

  constructor(record: (change: Change) => void) {
    this.#record = record;
  }

  /** Sets attributes. `undefined` removes one. */
  set(element: SvgElement, values: AttributeValues): void {
    this.setTag(element, { attributes: mergeAttributes(element.attributes, values), source: element.source });
  }

  setTag(element: SvgElement, after: Tag): void {
    const before = { attributes: element.attributes, source: element.source };
    const update: Update = { kind: 'update', element, before, after };
    if (!changesNothing(update)) this.#apply(update);
  }

  /** Replaces all that is in `element` with text. */
  setText(element: SvgElement, text: string): void {
    while (element.children.length > 0) this.removeAt(element, element.children.length - 1);
    if (text) this.insertAt(element, 0, createText(text));
  }

  /**
   * Puts an element into `parent`, ahead of `before` or else last, indented like its neighbours.
   * An element that stands elsewhere is moved.
   */
  insert(parent: SvgElement, element: SvgElement, before?: SvgNode): void {
    if (element === before) return;
    if (closest(parent, (ancestor) => ancestor === element))
      throw new Error('An element cannot contain itself.');
    if (before && before.parent !== parent)
      throw new Error('The element to insert before is not in the parent.');
    const indent = indentationIn(parent);
    this.remove(element, before);
    if (!element.name.includes(':') && !element.attributes.xmlns)
      this.set(element, namespaceAttributes(parent));

    const { children } = parent;
    let index = before ? children.indexOf(before) : children.length;
    if (indent && isBlank(children[index - 1])) index--;
    if (indent) this.insertAt(parent, index++, createText(indent));
    this.insertAt(parent, index, element);
  }

  /** Takes a node out, with the indentation before it. */
  remove(node: SvgNode, keep?: SvgNode): void {
    const { parent } = node;
    if (!parent) return;
    const index = parent.children.lastIndexOf(node);
    const previous = parent.children[index - 1];
    this.removeAt(parent, index);
    if (previous !== keep && isIndentation(previous)) this.removeAt(parent, index - 1);
  }

  /** Inserts a node that has no parent, and leaves white space alone. */
  insertAt(parent: SvgElement, index: number, node: SvgNode): void {
    if (node.parent) throw new Error('The node is already in a tree.');
    this.#apply({ kind: 'insert', parent, index, node });
  }

  removeAt(parent: SvgElement, index: number): void {
    const node = parent.children[index];
    if (node) this.#apply({ kind: 'remove', parent, index, node });
  }

  #apply(change: Change): void {
    applyChange(change);
    this.#record(change);
  }
}

// White space inside <text> is content.
const isIndentation = (node: SvgNode | undefined): node is SvgNode =>
  node !== undefined &&
  isBlank(node) &&
  node.value.includes('\n') &&
  !closest(node.parent, (ancestor) => localName(ancestor) === 'text');

function indentationIn({ children }: SvgElement): string | undefined {
  const last = children.findLastIndex(isElement);
  const blank = children[last < 0 ? 0 : last - 1];
  if (!isIndentation(blank)) return undefined;
  return blank.value.slice(blank.value.lastIndexOf('\n')) + (last < 0 ? '  ' : '');
}
