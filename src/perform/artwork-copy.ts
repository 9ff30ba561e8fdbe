// A stranger's artwork as DOM that can run nothing and fetch nothing. It belongs in a shadow root of its own.
import type { SvgDocument } from '../../graph/svg/document.ts';
import { hrefOf } from '../../graph/svg/edits/references.ts';
import { DEFAULT_VIEWPORT, viewportOf } from '../../graph/svg/shapes/length.ts';
import {
  isElement,
  isEntityMarkup,
  localName,
  type SvgElement,
  type SvgNode,
  walk,
} from '../../graph/svg/tree.ts';
import { ROOT_MARK } from '../safety/css.ts';
import { isPicture, screenElement } from '../safety/screen.ts';
import { UseBudget } from '../safety/use-budget.ts';
import { svgElement } from './dom.ts';

const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';

/** The stage sets the root's place and size. Roles and names are ours to give, and a file's could mislead. */
const isLeftOut = (name: string, isRoot: boolean): boolean =>
  /^(role$|aria-)/.test(name) || (isRoot && /^(x|y|width|height|viewBox|transform)$/.test(name));

export interface CopyOptions {
  /** Whether to leave out an element, with all that is in it. */
  skips(element: SvgElement): boolean;
  pictureUrl(href: string): string | undefined;
}

export class ArtworkCopy {
  readonly #doms = new Map<SvgElement, SVGElement>();
  readonly #options: CopyOptions;
  readonly #uses: UseBudget;

  constructor(svg: SvgDocument, options: CopyOptions) {
    this.#options = options;
    this.#uses = new UseBudget(svg);
  }

  readonly domOf = (element: SvgElement): SVGElement | undefined => this.#doms.get(element);

  /** A root, or a subpatch's contents, laid over its own viewport so that its coordinates are the stage's. */
  container(element: SvgElement): SVGElement {
    const viewport = viewportOf(element) ?? DEFAULT_VIEWPORT;
    const group = svgElement('svg', {
      [ROOT_MARK]: '',
      ...viewport,
      viewBox: Object.values(viewport).join(' '),
    });
    this.#fill(group, element, screenElement(element, false).attributes ?? new Map(), true);
    const pinned = Object.entries(viewport).map(([name, value]) => [name, `${value}px`]);
    for (const [name = '', value = ''] of [...pinned, ['overflow', 'visible'], ['transform', 'none']])
      group.style.setProperty(name, value, 'important');
    return group;
  }

  copy(node: SvgNode): Node[] {
    if (isEntityMarkup(node)) return node.children.flatMap((child) => this.copy(child));
    if (!isElement(node)) return node.type === 'text' ? [document.createTextNode(node.value)] : [];
    const tag = localName(node);
    // The name is checked before any element is made of it.
    if (tag === 'style' || !/^[a-z][\w-]*$/i.test(tag) || this.#options.skips(node)) return [];
    const { attributes } = screenElement(node, false);
    if (!attributes || !this.#uses.admit(node)) return [];
    const url = isPicture(node) && this.#options.pictureUrl(hrefOf(node) ?? '');
    if (url) attributes.set('href', url);
    // An animation could give a link an address, so links become groups.
    const dom = svgElement(tag === 'a' ? 'g' : tag);
    this.#fill(dom, node, attributes, false);
    return [dom];
  }

  #fill(
    dom: SVGElement,
    element: SvgElement,
    attributes: ReadonlyMap<string, string>,
    isRoot: boolean,
  ): void {
    for (const [name, value] of attributes) {
      // A page's security policy may forbid the attribute, and always allows this.
      if (name === 'style') dom.style.cssText = value;
      else if (!isLeftOut(name, isRoot))
        dom.setAttributeNS(name.startsWith('xml:') ? XML_NAMESPACE : null, name, value);
    }
    this.#doms.set(element, dom);
    for (const child of element.children) {
      // The file's own title would be a tooltip over all of it.
      if (!isRoot || !isElement(child) || localName(child) !== 'title') dom.append(...this.copy(child));
    }
  }
}

/** The text of each of a document's style sheets, with nothing left in it that fetches. */
export function screenedStyles(svg: SvgDocument): string[] {
  const styles: string[] = [];
  walk(svg.root, (element) => {
    if (localName(element) === 'style') styles.push(screenElement(element, false).css ?? '');
  });
  return styles;
}
