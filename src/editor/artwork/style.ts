import type { Edit } from '../../../graph/svg/document.ts';
import { readDeclaration, writeDeclaration } from '../../../graph/svg/style/inline-style.ts';
import {
  INHERITED_PROPERTIES,
  ownValue,
  PRESENTATION_PROPERTIES,
} from '../../../graph/svg/style/presentation.ts';
import { type AttributeValues, closest, type SvgElement, walk } from '../../../graph/svg/tree.ts';
import type { Editor } from '../editor.ts';
import { isClaimed } from '../selection.ts';
import { surfaceOf } from './geometry.ts';

/** The value in force, wherever it comes from. With no canvas, style sheets are not consulted. */
export function styleOf(editor: Editor, element: SvgElement, property: string): string | undefined {
  const measured = surfaceOf(editor)?.styleOf(element, property);
  if (measured !== undefined) return measured;
  const source = closest(
    element,
    (step) => !INHERITED_PROPERTIES.includes(property) || ownValue(step, property) !== undefined,
  );
  return source && ownValue(source, property);
}

/** How CSS sets a property on the element, in which case an attribute of that name has no effect. */
export function priorityOf(
  editor: Editor,
  element: SvgElement,
  property: string,
): 'normal' | 'important' | undefined {
  const inline = readDeclaration(element.attributes.style, property) !== undefined;
  return surfaceOf(editor)?.priorityOf(element, property) ?? (inline ? 'normal' : undefined);
}

const CSS_ONLY = ['transform-box', 'mix-blend-mode', 'text-decoration-line'];

/** The attributes that give `element` these properties: plain ones, or `style` where CSS would overrule them. */
export function styleValues(
  editor: Editor,
  element: SvgElement,
  properties: Readonly<Record<string, string | number>>,
): AttributeValues {
  const values: Record<string, string | number> = {};
  let { style } = element.attributes;
  for (const [property, value] of Object.entries(properties)) {
    const priority = priorityOf(editor, element, property);
    if (!priority && !CSS_ONLY.includes(property)) values[property] = value;
    else {
      // Unlike the attribute, the property takes no bare number.
      const text = property === 'font-size' && Number.isFinite(Number(value)) ? `${value}px` : String(value);
      style = writeDeclaration(style, property, priority === 'important' ? `${text} !important` : text);
      values.style = style;
    }
  }
  return values;
}

/** A `style` attribute that also holds what style sheets give the element, so that it can do without them. */
export function flattenedStyle(editor: Editor, element: SvgElement): string | undefined {
  let { style } = element.attributes;
  for (const property of [...PRESENTATION_PROPERTIES, 'transform', 'transform-origin', 'transform-box']) {
    const fromSheet = readDeclaration(style, property) === undefined && priorityOf(editor, element, property);
    if (fromSheet) style = writeDeclaration(style, property, styleOf(editor, element, property));
  }
  return style;
}

/**
 * Runs an edit that moves `elements` to another parent, and then pins each property of theirs that
 * selectors or inheritance now give a different value.
 */
export function keepingStyles(editor: Editor, elements: readonly SvgElement[], edit: Edit): void {
  const before = new Map<SvgElement, (string | undefined)[]>();
  for (const element of elements) {
    walk(element, (inner) => {
      if (isClaimed(editor, inner)) return false;
      return before.set(
        inner,
        PRESENTATION_PROPERTIES.map((property) => styleOf(editor, inner, property)),
      );
    });
  }
  editor.edit(edit);
  for (const [element, values] of before) {
    PRESENTATION_PROPERTIES.forEach((property, index) => {
      const value = values[index];
      if (!value || value === styleOf(editor, element, property)) return;
      editor.edit((transaction) =>
        transaction.set(element, styleValues(editor, element, { [property]: value })),
      );
    });
  }
}
