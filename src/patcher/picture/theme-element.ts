import type { Transaction } from '../../../graph/svg/transaction.ts';
import {
  childElements,
  createElement,
  localName,
  type SvgElement,
  textContent,
} from '../../../graph/svg/tree.ts';
import { fileFaceStyle } from '../../face/theme.ts';

const OURS = /\.ink-|\[data-inkpatch\]/;

/** An optimiser may have merged the author's own rules into our style sheet. */
function foreignRules(css: string): string {
  return css
    .replace(/([^{}]*)(\{[^{}]*\})?/g, (whole, selector: string, body?: string) =>
      body && OURS.test(selector) ? '' : whole,
    )
    .replace(/@media[^{}@]*\{\s*\}/g, '')
    .trim();
}

/** Writes the faces' style sheet. Its media query also stops optimisers from deleting the nodes' ids. */
export function writeTheme(transaction: Transaction, root: SvgElement): void {
  const children = childElements(root);
  const existing = children.find((child) => localName(child) === 'style' && OURS.test(textContent(child)));
  const style = existing ?? createElement('style');
  if (!existing)
    transaction.insert(
      root,
      style,
      children.find((child) => !/^(title|desc)$/.test(localName(child))),
    );
  const rules = [foreignRules(textContent(style)), fileFaceStyle().replaceAll('\n', ' ')];
  transaction.setText(style, rules.join(' ').trim());
}
