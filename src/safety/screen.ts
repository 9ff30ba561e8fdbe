// Screens a stranger's markup for drawing in a page, so that it can run nothing and fetch nothing.
import { isHref } from '../../graph/svg/edits/references.ts';
import {
  isElement,
  localName,
  lookupNamespace,
  namespaceOf,
  SVG_NAMESPACE,
  type SvgElement,
  textContent,
  XLINK_NAMESPACE,
} from '../../graph/svg/tree.ts';
import { withOwnRoot, withoutFetches } from './css.ts';

const XHTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';

/** Markup that stays in the document and is kept off the canvas. */
export interface Withheld {
  readonly kind: 'script' | 'link' | 'html' | 'external';
  readonly element: SvgElement;
  /** The tag, attribute or address, for the user to read. */
  readonly detail: string;
}

/** What of an element the canvas may draw, and what it leaves out. */
export interface Screened {
  /** Undefined if the element and all in it stay off the canvas. */
  readonly attributes: Map<string, string> | undefined;
  /** The text of a `<style>`. */
  readonly css?: string;
  readonly withheld: readonly Withheld[];
}

type Withhold = (kind: Withheld['kind'], detail: string) => undefined;

export const isPicture = (element: SvgElement): boolean => ['image', 'feImage'].includes(localName(element));

// A browser skips tabs and line breaks anywhere in an address.
const isScriptUrl = (href: string): boolean =>
  /^(?:java|vb)script:/i.test(href.slice(0, 999).replace(/\s/g, ''));

// A picture in a `data:` URL is drawn with script and fetching turned off.
const isSelfContained = (href: string): boolean => /^[ \t\n\r]*(?:#|data:|$)/i.test(href);

function screenHref(
  element: SvgElement,
  href: string,
  external: boolean,
  withhold: Withhold,
): string | undefined {
  if (isScriptUrl(href)) return withhold('script', href);
  if (localName(element) === 'a') return withhold('link', href);
  return external || isSelfContained(href) ? href : withhold('external', href);
}

/** An animation can set any attribute, so its target gets the same scrutiny. */
function screenTarget({ attributes }: SvgElement, target: string, withhold: Withhold): string | undefined {
  if (/^on/i.test(target)) return withhold('script', `an animation of ${target}`);
  if (!isHref(target)) return target;
  const { from = '', to = '', by = '', values = '' } = attributes;
  const outside = [from, to, by, ...values.split(';')].find((href) => !isSelfContained(href));
  return outside === undefined ? target : withhold(isScriptUrl(outside) ? 'script' : 'link', outside);
}

/** Foreign attributes mean nothing to a browser, and a picture has no business taking the focus. */
const isIgnored = (name: string): boolean =>
  /^(?:xmlns|tabindex|autofocus)$/.test(name) || (name.includes(':') && !/^xml:(?:space|lang)$/.test(name));

/** Whether a name such as `xlink:href` has a prefix that the file binds to something other than XLink. */
const isForeignHref = (element: SvgElement, name: string): boolean =>
  name !== 'href' &&
  (lookupNamespace(element, name.slice(0, name.indexOf(':'))) ?? XLINK_NAMESPACE) !== XLINK_NAMESPACE;

const ownText = ({ children }: SvgElement): string =>
  children.map((child) => (isElement(child) ? '' : textContent(child))).join('');

export function screenElement(element: SvgElement, external: boolean): Screened {
  const withheld: Withheld[] = [];
  const withhold: Withhold = (kind, detail) =>
    void withheld.push({ kind, element, detail: detail.slice(0, 200) });
  const screenCss = (text: string): string => {
    if (external) return text;
    const { css, addresses } = withoutFetches(text);
    for (const address of new Set(addresses.map((found) => found.replace('#withheld-', ''))))
      withhold('external', address);
    return css;
  };

  const tag = localName(element);
  const namespace = namespaceOf(element);
  if (tag.toLowerCase() === 'script') withhold('script', '<script>');
  else if (tag === 'foreignObject' || namespace === XHTML_NAMESPACE) withhold('html', `<${tag}>`);
  if (withheld.length > 0 || namespace !== SVG_NAMESPACE || tag.includes(':'))
    return { attributes: undefined, withheld };

  const attributes = new Map<string, string>();
  for (const [name, value] of Object.entries(element.attributes)) {
    let safe: string | undefined;
    if (name.startsWith('data-'))
      safe = name.startsWith('data-ink-') || name.includes(':') ? undefined : value;
    else if (/^on/i.test(name)) withhold('script', name);
    else if (isHref(name))
      safe = isForeignHref(element, name) ? undefined : screenHref(element, value, external, withhold);
    else if (name === 'attributeName') safe = screenTarget(element, value.trim(), withhold);
    else if (!isIgnored(name)) safe = /^(?:aria-|id$|class$|d$)/.test(name) ? value : screenCss(value);
    // A plain `href` wins over an XLink one.
    const overruled = name !== 'href' && isHref(name) && 'href' in element.attributes;
    if (safe !== undefined && !overruled) attributes.set(isHref(name) ? 'href' : name, safe);
  }
  return {
    attributes,
    withheld,
    css: tag === 'style' ? withOwnRoot(screenCss(ownText(element))) : undefined,
  };
}
