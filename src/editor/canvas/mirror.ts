import { effect } from '@preact/signals';
import { type Change, changedAttributes, type Diff } from '../../../graph/svg/diff.ts';
import { hrefOf } from '../../../graph/svg/edits/references.ts';
import { transformBox } from '../../../graph/svg/matrix.ts';
import { DEFAULT_VIEWPORT, viewportOf } from '../../../graph/svg/shapes/length.ts';
import {
  closest,
  isElement,
  isEntityMarkup,
  localName,
  SVG_NAMESPACE,
  type SvgElement,
  type SvgNode,
} from '../../../graph/svg/tree.ts';
import { ROOT_MARK } from '../../safety/css.ts';
import { isPicture, screenElement } from '../../safety/screen.ts';
import { UseBudget } from '../../safety/use-budget.ts';
import { containerMatrix } from '../artwork/geometry.ts';
import { resolveHref } from '../artwork/withheld.ts';
import type { Editor } from '../editor.ts';
import { isClaimed } from '../selection.ts';

import type { Typography } from './typography.ts';

interface Twin {
  readonly dom: SVGElement;
  attributes: ReadonlyMap<string, string>;
  stopWatching?: () => void;
}

const TOO_MANY_COPIES =
  'Some <use> elements are not drawn: their copies are over the limit of 200,000 elements.';

const holdsText = (element: SvgElement): boolean =>
  closest(element, (step) => ['text', 'style', 'title'].includes(localName(step))) !== undefined;

/**
 * Whether the parent's children must all be drawn again: text nodes are not tracked singly, and browsers do
 * not evaluate a conditional attribute again when it changes.
 */
function unsettlesSiblings(change: Change): boolean {
  if (change.kind === 'update')
    return changedAttributes(change).some((name) => /^(systemLanguage|requiredExtensions)$/.test(name));
  return isEntityMarkup(change.node) || holdsText(change.parent) || localName(change.parent) === 'switch';
}

/** Keeps a DOM copy of the document's artwork inside `stage`, less whatever is not safe to draw. */
export class Mirror {
  readonly #editor: Editor;
  readonly #stage: SVGSVGElement;
  readonly #typography: Typography;
  readonly #uses: UseBudget;
  readonly #twins = new Map<SvgElement, Twin>();
  readonly #sources = new WeakMap<Element, SvgElement>();
  #root: SvgElement | undefined;

  constructor(editor: Editor, stage: SVGSVGElement, typography: Typography) {
    this.#typography = typography;
    this.#editor = editor;
    this.#uses = new UseBudget(editor.document);
    this.#stage = stage;
  }

  domOf(element: SvgElement): SVGElement | undefined {
    return this.#twins.get(element)?.dom;
  }

  /** The nearest element of the document. Markup that came from an entity counts as its parent's. */
  sourceOf(dom: Element | null): SvgElement | undefined {
    if (!dom) return undefined;
    const source = this.#sources.get(dom);
    return source && this.#editor.document.contains(source) ? source : this.sourceOf(dom.parentElement);
  }

  rebuild(): void {
    this.clear();
    this.#uses.forgetSizes();
    this.#root = this.#editor.document.root;
    this.#stage.append(...this.#build(this.#root));
  }

  clear(): void {
    if (this.#root) this.#drop(this.#root);
  }

  /** A diff arrives once all of it is applied, so this notes what is stale and then reads the document. */
  apply(diff: Diff): void {
    if (this.#root !== this.#editor.document.root) {
      this.rebuild();
      return;
    }
    this.#uses.forgetSizes();
    const updated = new Set<SvgElement>();
    const unfilled = new Set<SvgElement>();
    const added = new Set<SvgElement>();
    for (const change of diff) {
      const parent = change.kind === 'update' ? change.element.parent : change.parent;
      if (parent && unsettlesSiblings(change)) unfilled.add(parent);
      if (change.kind === 'update') updated.add(change.element);
      if (change.kind === 'update' || !isElement(change.node)) continue;
      this.#drop(change.node);
      added.add(change.node);
    }
    for (const element of updated) {
      const twin = this.#twins.get(element);
      if (!twin) added.add(element);
      else if (!this.#isArtwork(element) || !this.#dress(element, twin)) this.#drop(element);
    }
    for (const element of unfilled) this.#refill(element);
    this.#place(added);
  }

  #isArtwork(element: SvgElement): boolean {
    return element === this.#root || !isClaimed(this.#editor, element);
  }

  #place(added: ReadonlySet<SvgElement>): void {
    const parents = new Set(
      [...added].filter((element) => this.#isArtwork(element)).map(({ parent }) => parent),
    );
    for (const parent of parents) {
      const into = parent && this.domOf(parent);
      if (!into) continue;
      if (holdsText(parent) || parent.children.some(isEntityMarkup)) {
        this.#refill(parent);
        continue;
      }
      let next: Node | null = null;
      for (const child of parent.children.toReversed().filter(isElement)) {
        const [fresh] = added.has(child) && !this.#twins.has(child) ? this.#build(child) : [];
        if (fresh) into.insertBefore(fresh, next);
        next = this.domOf(child) ?? next;
      }
    }
  }

  #build(node: SvgNode, inText = false): Node[] {
    if (isEntityMarkup(node)) return node.children.flatMap((child) => this.#build(child, inText));
    const page = this.#stage.ownerDocument;
    if (!isElement(node)) return inText && node.type === 'text' ? [page.createTextNode(node.value)] : [];
    // The name is checked before any element is made of it.
    if (!this.#isArtwork(node) || !/^[a-z][\w-]*$/i.test(localName(node))) return [];
    const twin: Twin = { dom: page.createElementNS(SVG_NAMESPACE, localName(node)), attributes: new Map() };
    if (!this.#dress(node, twin)) return [];
    this.#twins.set(node, twin);
    this.#sources.set(twin.dom, node);
    this.#refill(node, inText);
    return [twin.dom];
  }

  #refill(element: SvgElement, inText = false): void {
    const twin = this.#twins.get(element);
    if (!twin) return;
    for (const child of twin.dom.children) this.#forget(child);
    const { css } =
      localName(element) === 'style' ? screenElement(element, this.#external()) : { css: undefined };
    twin.dom.textContent = this.#typography.adapt('style', css ?? '');
    if (css !== undefined) return;
    const keepsText = inText || holdsText(element);
    for (const child of element.children) twin.dom.append(...this.#build(child, keepsText));
  }

  #external(): boolean {
    return this.#editor.settings.peek().externalResources;
  }

  /** Sets the attributes of the element's DOM copy, and tells whether the element may be drawn at all. */
  #dress(element: SvgElement, twin: Twin): boolean {
    const { attributes } = screenElement(element, this.#external());
    if (!attributes) return false;
    if (!this.#uses.admit(element)) {
      this.#editor.notice.value = TOO_MANY_COPIES;
      return false;
    }
    for (const [name, value] of attributes) attributes.set(name, this.#typography.adapt(name, value));
    if (element === this.#root) this.#frameRoot(element, attributes);
    const href = isPicture(element) ? hrefOf(element) : undefined;
    twin.stopWatching?.();
    if (href === undefined) setAttributes(twin, attributes);
    else {
      twin.stopWatching = effect(() => {
        const url = resolveHref(this.#editor, href);
        setAttributes(twin, url === undefined ? attributes : new Map(attributes).set('href', url));
      });
    }
    return true;
  }

  /** Lays the root over its own `viewBox`, so that its user space is the stage's. */
  #frameRoot(root: SvgElement, attributes: Map<string, string>): void {
    const viewport = viewportOf(root) ?? DEFAULT_VIEWPORT;
    const place = Object.entries(transformBox(containerMatrix(this.#editor), viewport));
    for (const [name, value] of place) attributes.set(name, String(value));
    const pinned = place.map(([name, value]) => `${name}:${value}px!important;`).join('');
    attributes.set(
      'style',
      `${pinned}display:inline!important;overflow:visible!important;transform:none!important;${attributes.get('style') ?? ''}`,
    );
    attributes.set('viewBox', `${viewport.x} ${viewport.y} ${viewport.width} ${viewport.height}`);
    attributes.set('preserveAspectRatio', 'none');
    attributes.set(ROOT_MARK, '');
    attributes.delete('transform');
  }

  #drop(element: SvgElement): void {
    const dom = this.domOf(element);
    if (!dom) return;
    dom.remove();
    this.#forget(dom);
  }

  #forget(dom: Element): void {
    const source = this.#sources.get(dom);
    if (source) {
      this.#twins.get(source)?.stopWatching?.();
      this.#twins.delete(source);
      this.#uses.release(source);
    }
    for (const child of dom.children) this.#forget(child);
  }
}

const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';

function setAttributes(twin: Twin, attributes: ReadonlyMap<string, string>): void {
  for (const name of twin.attributes.keys()) if (!attributes.has(name)) twin.dom.removeAttribute(name);
  for (const [name, value] of attributes) {
    if (twin.attributes.get(name) === value) continue;
    twin.dom.setAttributeNS(name.startsWith('xml:') ? XML_NAMESPACE : null, name, value);
  }
  twin.attributes = attributes;
}
