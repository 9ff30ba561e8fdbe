import type { SvgDocument } from '../../graph/svg/document.ts';
import { hrefOf } from '../../graph/svg/edits/references.ts';
import { LIMITS } from '../../graph/svg/limits.ts';
import { childElements, localName, type SvgElement } from '../../graph/svg/tree.ts';

/**
 * Guards against a "billion laughs" of `<use>` elements: a few that refer to each other can stand for
 * billions, and would hang the page.
 */
export class UseBudget {
  readonly #svg: SvgDocument;
  readonly #sizes = new Map<SvgElement, number>();
  readonly #granted = new Map<SvgElement, number>();
  #spent = 0;

  constructor(svg: SvgDocument) {
    this.#svg = svg;
  }

  /** Whether the copies that `element` makes still fit within the limit on elements. */
  admit(element: SvgElement): boolean {
    if (localName(element) !== 'use') return true;
    this.release(element);
    const cost = this.#expandedSize(element, 0);
    if (this.#spent + cost > LIMITS.elements) return false;
    this.#granted.set(element, cost);
    this.#spent += cost;
    return true;
  }

  release(element: SvgElement): void {
    this.#spent -= this.#granted.get(element) ?? 0;
    this.#granted.delete(element);
  }

  /** Call this when the document has changed. */
  forgetSizes(): void {
    this.#sizes.clear();
  }

  #expandedSize(element: SvgElement, depth: number): number {
    const known = this.#sizes.get(element);
    if (known !== undefined) return known;
    if (depth > 4 * LIMITS.depth) return Infinity;
    // A browser draws nothing for a reference that leads back here.
    this.#sizes.set(element, 0);
    const target =
      localName(element) === 'use' ? this.#svg.byId(hrefOf(element)?.trim().slice(1) ?? '') : undefined;
    const parts = target ? [target] : childElements(element);
    const size = parts.reduce((sum, part) => sum + this.#expandedSize(part, depth + 1), 1);
    this.#sizes.set(element, size);
    return size;
  }
}
