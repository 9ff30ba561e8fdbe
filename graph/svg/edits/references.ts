import type { Transaction } from '../transaction.ts';
import { localName, type SvgElement, textContent, walk } from '../tree.ts';

/** True of `href` under any prefix, since a file may bind XLink to one of its own. */
export const isHref = (attribute: string): boolean => attribute === 'href' || attribute.endsWith(':href');

export function hrefOf({ attributes }: SvgElement): string | undefined {
  return attributes.href ?? Object.entries(attributes).find(([name]) => isHref(name))?.[1];
}

const LOCAL_URL = /(url\(\s*["']?#)([^"'()\s]+)/gi;
const SYNC_BASE = /(^|;\s*)([\w-]+)(?=\.(?:begin|end|repeat))/g;

/** The ids that CSS text or a paint names with `url(#id)`. */
export const idsInCss = (css: string): string[] => Array.from(css.matchAll(LOCAL_URL), ([, , id = '']) => id);

type Rename = (id: string) => string;

/** For an attribute that holds ids in a form of its own: its new value. For any other, undefined. */
export type IdRenamer = (
  element: SvgElement,
  name: string,
  value: string,
  rename: Rename,
) => string | undefined;

const renameIn = (text: string, pattern: RegExp, rename: Rename): string =>
  text.replace(pattern, (_, start: string, id: string) => start + rename(id));

function renameInAttribute(
  element: SvgElement,
  name: string,
  value: string,
  rename: Rename,
  idAttributes: readonly (string | IdRenamer)[],
): string {
  for (const holder of idAttributes) {
    if (holder === name) return rename(value);
    const renamed = typeof holder === 'function' ? holder(element, name, value, rename) : undefined;
    if (renamed !== undefined) return renamed;
  }
  if (isHref(name)) return renameIn(value, /^(\s*#)(.+)/g, rename);
  if (name === 'begin' || name === 'end') return renameIn(value, SYNC_BASE, rename);
  return name.startsWith('data-') ? value : renameIn(value, LOCAL_URL, rename);
}

/** The ids that `element`, and all that is in it, needs in order to be drawn. */
export function referencedIds(element: SvgElement): Set<string> {
  const ids = new Set<string>();
  const note: Rename = (id) => {
    ids.add(id);
    return id;
  };
  walk(element, (inner) => {
    for (const [name, value] of Object.entries(inner.attributes))
      renameInAttribute(inner, name, value, note, []);
  });
  return ids;
}

/** Renames ids in `element` and all that is in it, and the references to them. */
export function renameIds(
  transaction: Transaction,
  element: SvgElement,
  names: ReadonlyMap<string, string>,
  idAttributes: readonly (string | IdRenamer)[] = [],
): void {
  const rename: Rename = (id) => names.get(id) ?? id;
  const bareIds = ['id', ...idAttributes];
  walk(element, (inner) => {
    const renamed = Object.entries(inner.attributes).map(([name, value]) => [
      name,
      renameInAttribute(inner, name, value, rename, bareIds),
    ]);
    transaction.set(inner, Object.fromEntries(renamed));
    if (localName(inner) !== 'style') return;
    const css = textContent(inner);
    // A `#name` is a selector if a brace opens before its declaration could end. Otherwise it is a colour.
    const revised = renameIn(renameIn(css, LOCAL_URL, rename), /(#)([\w-]+)(?=[^{};]{0,2000}\{)/g, rename);
    if (revised !== css) transaction.setText(inner, revised);
  });
}
