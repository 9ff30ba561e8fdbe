import type { SvgElement } from '../tree.ts';
import { readDeclaration } from './inline-style.ts';

const list = (names: string): readonly string[] => names.trim().split(/\s+/);

/** The properties that an element hands down to those inside it. Each is also an attribute. */
export const INHERITED_PROPERTIES = list(`
  color fill fill-opacity fill-rule clip-rule paint-order visibility
  stroke stroke-width stroke-opacity stroke-linecap stroke-linejoin stroke-miterlimit
  stroke-dasharray stroke-dashoffset marker-start marker-mid marker-end
  font-family font-size font-style font-weight font-stretch font-variant
  letter-spacing word-spacing text-anchor dominant-baseline direction writing-mode
  shape-rendering text-rendering image-rendering color-interpolation color-interpolation-filters
`);

/** These act on an element's picture as a whole. */
export const EFFECT_PROPERTIES = list('opacity clip-path mask filter mix-blend-mode');

export const PRESENTATION_PROPERTIES = [
  ...INHERITED_PROPERTIES,
  ...EFFECT_PROPERTIES,
  ...list('display vector-effect stop-color stop-opacity flood-color flood-opacity text-decoration-line'),
];

/** What the element's own markup says, with no regard to style sheets. */
export const ownValue = ({ attributes }: SvgElement, property: string): string | undefined =>
  readDeclaration(attributes.style, property) ?? attributes[property];

/** What `element` takes from its ancestors' markup, up to but not including `limit`. */
export function inheritedValues(element: SvgElement, limit?: SvgElement): Record<string, string> {
  const values: Record<string, string> = {};
  for (let ancestor = element.parent; ancestor && ancestor !== limit; ancestor = ancestor.parent) {
    for (const property of [...INHERITED_PROPERTIES, 'xml:space']) {
      const value = ownValue(ancestor, property);
      if (value !== undefined && (ownValue(element, property) ?? 'inherit') === 'inherit')
        values[property] ??= value;
    }
  }
  return values;
}
