import { SvgDocument } from '../../../graph/svg/document.ts';
import { dependenciesOf, transplant } from '../../../graph/svg/edits/transplant.ts';
import { inflate, round } from '../../../graph/svg/geometry.ts';
import { IDENTITY } from '../../../graph/svg/matrix.ts';
import { serializeSvg } from '../../../graph/svg/serialize.ts';
import { inheritedValues } from '../../../graph/svg/style/presentation.ts';
import type { Transaction } from '../../../graph/svg/transaction.ts';
import {
  childElements,
  createElement,
  localName,
  SVG_NAMESPACE,
  type SvgElement,
} from '../../../graph/svg/tree.ts';
import { boundsOfAll } from '../artwork/geometry.ts';
import { keepingPlace } from '../artwork/reparent.ts';
import { flattenedStyle } from '../artwork/style.ts';
import type { Editor } from '../editor.ts';
import { inDocumentOrder, isClaimed } from '../selection.ts';

const MARGIN = 8;

/** Gives each element of `copy` what style sheets give its counterpart in `original`. */
function flattenStyles(
  editor: Editor,
  transaction: Transaction,
  original: SvgElement,
  copy: SvgElement,
): void {
  if (isClaimed(editor, original)) return;
  transaction.set(copy, { style: flattenedStyle(editor, original) });
  const [originals, copies] = [childElements(original), childElements(copy)];
  // Markup from an entity is spelled out in the copy alone.
  if (originals.length !== copies.length) return;
  for (const [index, child] of originals.entries())
    flattenStyles(editor, transaction, child, copies[index] ?? child);
}

/** The selection, less what extensions leave out of a copy and with what they add. */
export const chosenToCopy = (editor: Editor): readonly SvgElement[] =>
  editor.extensions.reduce<readonly SvgElement[]>(
    (elements, extension) => extension.chooseCopied?.(elements, editor) ?? elements,
    [...editor.selection.value],
  );

/** The selection as a document of its own, in document coordinates, with all that it needs to look the same. */
export function copySelection(editor: Editor): SvgDocument {
  const originals = inDocumentOrder(editor, chosenToCopy(editor));
  const bounds = boundsOfAll(editor, originals);
  const [x, y, width, height] = bounds
    ? Object.values(inflate(bounds, MARGIN)).map((value) => round(value))
    : [];
  const viewBox = bounds && `${x} ${y} ${width} ${height}`;
  const root = createElement('svg', { xmlns: SVG_NAMESPACE, viewBox, width, height }, ['\n']);
  const copy = new SvgDocument([root]);

  copy.transact((transaction) => {
    const put = (parent: SvgElement, original: SvgElement): SvgElement => {
      const element = transplant(original, parent);
      flattenStyles(editor, transaction, original, element);
      transaction.insert(parent, element);
      return element;
    };
    const copies = originals.map((original) => {
      const element = put(root, original);
      const inherited = isClaimed(editor, original) ? {} : inheritedValues(original);
      const { style, ...place } = keepingPlace(editor, original, IDENTITY);
      transaction.set(element, {
        ...inherited,
        ...place,
        ...(style && { style: `${element.attributes.style ?? ''};${style}` }),
      });
      return element;
    });
    const needed = dependenciesOf(editor.document, copies, originals);
    if (needed.length === 0) return;
    const defs = createElement('defs');
    transaction.insert(root, defs, copies[0]);
    for (const original of needed) {
      // What a `<use>` draws inherits from the `<use>`. A gradient or a marker inherits from where it stands.
      const isInstanced = editor.shapeOf(original) || localName(original) === 'symbol';
      transaction.set(put(defs, original), isInstanced ? {} : inheritedValues(original));
    }
  });
  return copy;
}

export function selectionAsText(editor: Editor): string {
  const copy = copySelection(editor);
  for (const extension of editor.extensions) extension.afterCopy?.(copy, editor);
  return serializeSvg(copy);
}
