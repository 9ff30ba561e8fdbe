import { isPatchElement } from '../../../graph/format.ts';
import { type Box, unionOf } from '../../../graph/svg/geometry.ts';
import { transformBox, transformWithin } from '../../../graph/svg/matrix.ts';
import { isGroup, shapeBox } from '../../../graph/svg/shapes/shape-box.ts';
import { childElements, type SvgElement } from '../../../graph/svg/tree.ts';
import type { Editor } from '../../editor/index.ts';

/** The bounds of all among `elements` that is not the patch: measured if it is on the canvas, else worked out. */
export function artworkBounds(editor: Editor, elements: Iterable<SvgElement>): Box | undefined {
  const boundsOf = (element: SvgElement): Box | undefined => {
    if (isPatchElement(element) || !editor.shapeOf(element)) return undefined;
    if (isGroup(element)) return artworkBounds(editor, childElements(element));
    const box = shapeBox(element);
    // Where attributes tell, they are used, so that a file is framed the same in every browser.
    if (box && !element.name.endsWith('text'))
      return transformBox(transformWithin(element, editor.document.root), box);
    return editor.scope.peek() ? box : editor.boundsOf(element);
  };
  return unionOf(Array.from(elements, boundsOf));
}
