import { applyChange, type Change, type Diff, invertDiff } from './diff.ts';
import { Transaction } from './transaction.ts';
import { closest, createElement, isElement, localName, type SvgElement, type SvgNode, walk } from './tree.ts';

export type Edit = (transaction: Transaction) => void;

export class SvgDocument {
  /** Holds all of the file: prolog, comments and root. It has no tags of its own in the text. */
  readonly top: SvgElement;
  readonly #listeners = new Set<(diff: Diff) => void>();
  #ids: Map<string, SvgElement> | undefined;

  constructor(nodes: readonly SvgNode[] = []) {
    this.top = createElement('svg', {}, nodes);
  }

  /** The `<svg>` element, or `top` if this is a bare fragment. */
  get root(): SvgElement {
    const first = this.top.children.find(isElement);
    return first && localName(first) === 'svg' ? first : this.top;
  }

  contains(node: SvgNode): boolean {
    return node === this.top || closest(node.parent, (ancestor) => ancestor === this.top) !== undefined;
  }

  /** The first element with this id, as in a browser. */
  byId(id: string): SvgElement | undefined {
    return this.#idIndex().get(id);
  }

  /**
   * Returns a function that makes unused ids from a stem: `osc`, `osc-2`, `osc-3`. It knows the ids in
   * the document now and those that it has made, so take one for each edit.
   */
  idMaker(): (stem: string) => string {
    const taken = new Set(this.#idIndex().keys());
    const counts = new Map<string, number>();
    return (stem) => {
      const base = stem.replace(/-\d+$/, '');
      let count = counts.get(base) ?? 1;
      let id = stem;
      while (taken.has(id)) id = `${base}-${++count}`;
      counts.set(base, count);
      taken.add(id);
      return id;
    };
  }

  /** Runs `edit`, then tells the listeners. If it throws, the document is as it was. */
  transact(edit: Edit): Diff {
    const diff: Change[] = [];
    try {
      edit(
        new Transaction((change) => {
          diff.push(change);
          this.#forgetIds(change);
        }),
      );
    } catch (error) {
      this.#replay(invertDiff(diff));
      throw error;
    }
    this.#announce(diff);
    return diff;
  }

  /** Applies a recorded diff, or its inverse. */
  apply(diff: Diff): void {
    this.#replay(diff);
    this.#announce(diff);
  }

  subscribe(listener: (diff: Diff) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  #replay(diff: Diff): void {
    for (const change of diff) {
      applyChange(change);
      this.#forgetIds(change);
    }
  }

  #announce(diff: Diff): void {
    if (diff.length > 0) for (const listener of [...this.#listeners]) listener(diff);
  }

  #forgetIds(change: Change): void {
    if (change.kind !== 'update' || change.before.attributes.id !== change.after.attributes.id) {
      this.#ids = undefined;
    }
  }

  #idIndex(): Map<string, SvgElement> {
    if (this.#ids) return this.#ids;
    const ids = new Map<string, SvgElement>();
    walk(this.top, (element) => {
      const { id } = element.attributes;
      if (id !== undefined && !ids.has(id)) ids.set(id, element);
    });
    this.#ids = ids;
    return ids;
  }
}
