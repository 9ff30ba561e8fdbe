import { isGroup } from '../../graph/svg/shapes/shape-box.ts';
import { childElements, closest, type SvgElement, walk } from '../../graph/svg/tree.ts';
import type { Editor } from './editor.ts';

export const isClaimed = (editor: Editor, element: SvgElement): boolean =>
  editor.shapeOf(element)?.claimed === true;

/** The claimed elements inside `parent`, through any depth of groups. */
export function claimedIn(editor: Editor, parent: SvgElement): SvgElement[] {
  return childElements(parent).flatMap((child) => {
    if (isClaimed(editor, child)) return [child];
    return isGroup(child) ? claimedIn(editor, child) : [];
  });
}

/** All that a click or a box may select: the container's own artwork, and claimed elements at any depth. */
export function selectableIn(editor: Editor): SvgElement[] {
  const artwork = editor.scope.value ? [] : childElements(editor.container());
  return artwork
    .filter((element) => editor.shapeOf(element) && !isClaimed(editor, element))
    .concat(claimedIn(editor, editor.container()));
}

/** `element` and its ancestors below the container, outermost first. */
export function lineageOf(editor: Editor, element: SvgElement): SvgElement[] {
  const container = editor.container();
  const lineage: SvgElement[] = [];
  for (let step: SvgElement | undefined = element; step && step !== container; step = step.parent)
    lineage.unshift(step);
  return lineage;
}

/** What a click on `element` selects: its outermost group, unless the selection is inside that already. */
export function pick(editor: Editor, element: SvgElement): SvgElement | undefined {
  if (isClaimed(editor, element)) return element;
  const [inside] = selectedArtwork(editor);
  const entered = new Set(inside ? lineageOf(editor, inside).slice(0, -1) : []);
  const picked = lineageOf(editor, element).find((step) => !entered.has(step));
  return picked && editor.shapeOf(picked) ? picked : undefined;
}

/** Leaves out each element that is inside another of them, and so goes wherever that one goes. */
export function outermost(elements: Iterable<SvgElement>): SvgElement[] {
  const all = new Set(elements);
  return [...all].filter(({ parent }) => !closest(parent, (ancestor) => all.has(ancestor)));
}

export const selectedArtwork = (editor: Editor): SvgElement[] =>
  [...editor.selection.value].filter((element) => !isClaimed(editor, element));

/** The outermost of `elements`, from back to front. */
export function inDocumentOrder(editor: Editor, elements: Iterable<SvgElement>): SvgElement[] {
  const wanted = new Set(elements);
  const ordered: SvgElement[] = [];
  walk(editor.document.top, (element) => {
    if (wanted.has(element)) ordered.push(element);
    return !wanted.has(element);
  });
  return ordered;
}
