import type { SvgDocument } from '../../../graph/svg/document.ts';
import { renameIds } from '../../../graph/svg/edits/references.ts';
import { defsOf, transplant } from '../../../graph/svg/edits/transplant.ts';
import { SvgError } from '../../../graph/svg/errors.ts';
import { centerOf, minus, ORIGIN, overlaps, type Point, plus, round } from '../../../graph/svg/geometry.ts';
import { invert } from '../../../graph/svg/matrix.ts';
import { parseSvg } from '../../../graph/svg/parse.ts';
import { inheritedValues } from '../../../graph/svg/style/presentation.ts';
import {
  childElements,
  localName,
  namespaceOf,
  SVG_NAMESPACE,
  type SvgElement,
  walk,
} from '../../../graph/svg/tree.ts';
import { boundsOfAll } from '../artwork/geometry.ts';
import { isIdentity } from '../artwork/reparent.ts';
import { flattenedStyle } from '../artwork/style.ts';
import { beginMove } from '../artwork/transform.ts';
import type { Editor } from '../editor.ts';
import { onScreen } from '../modes/add.ts';
import { asOneStep } from '../one-step.ts';
import { inDocumentOrder, isClaimed, selectableIn } from '../selection.ts';
import { scaleByTransform } from '../shapes/by-transform.ts';

const CASCADE_PIXELS = 20;

function giveFreshIds(editor: Editor, source: SvgDocument): void {
  const makeId = editor.document.idMaker();
  const names = new Map<string, string>();
  walk(source.top, ({ attributes: { id } }) => {
    if (id !== undefined && !names.has(id)) names.set(id, makeId(id));
  });
  const idAttributes = editor.extensions.flatMap((extension) => extension.idAttributes ?? []);
  source.transact((transaction) => renameIds(transaction, source.top, names, idAttributes));
}

/** Just above the frontmost selected element, or else in front of everything. */
function destinationOf(editor: Editor): { parent: SvgElement; before?: SvgElement } {
  const front = inDocumentOrder(editor, editor.selection.value).at(-1);
  if (!front?.parent) return { parent: editor.container() };
  const siblings = childElements(front.parent);
  return { parent: front.parent, before: siblings[siblings.indexOf(front) + 1] };
}

const cornerKey = ({ x, y }: Point): string => `${round(x, 1)} ${round(y, 1)}`;

/** To `point`, else into view if it is out of it, and from there just clear of an element that it would cover exactly. */
function offsetFor(
  editor: Editor,
  pasted: readonly SvgElement[],
  point: Point | undefined,
  taken: Set<string>,
): Point {
  const bounds = boundsOfAll(editor, pasted);
  if (!bounds) return ORIGIN;
  const view = editor.view.visible.value;
  const target = point ?? (view.width > 0 && !overlaps(view, bounds) ? centerOf(view) : undefined);

  const grid = editor.settings.value.snap;
  const wanted = onScreen(editor, CASCADE_PIXELS);
  const step = grid > 0 ? Math.ceil(wanted / grid) * grid : wanted;
  const [corner = bounds] = pasted.flatMap(
    (element) => (editor.shapeOf(element)?.move && editor.boundsOf(element)) || [],
  );
  let offset = target ? editor.snap(minus(target, centerOf(bounds))) : ORIGIN;
  while (taken.has(cornerKey(plus(corner, offset)))) offset = plus(offset, { x: step, y: step });
  return offset;
}

/** The pasted style sheets would restyle the whole drawing, so what they say is written into their elements. */
function absorbStyleSheets(
  editor: Editor,
  sheets: readonly SvgElement[],
  elements: readonly SvgElement[],
): void {
  if (sheets.length === 0) return;
  editor.edit((transaction) => {
    for (const sheet of sheets) transaction.insert(editor.document.root, sheet);
  });
  editor.edit((transaction) => {
    for (const element of elements) {
      walk(
        element,
        (inner) =>
          !isClaimed(editor, inner) && transaction.set(inner, { style: flattenedStyle(editor, inner) }),
      );
    }
    for (const sheet of sheets) transaction.remove(sheet);
  });
}

/** Takes the style sheets out of `source`, and sorts the rest into what is drawn and what is referred to. */
function takeApart(
  editor: Editor,
  source: SvgDocument,
): Record<'sheets' | 'drawn' | 'definitions', SvgElement[]> {
  const sheets: SvgElement[] = [];
  walk(source.root, (element) =>
    localName(element) === 'style' ? sheets.push(element) : !isClaimed(editor, element),
  );
  source.transact((transaction) => {
    for (const sheet of sheets) transaction.remove(sheet);
  });
  const children = childElements(source.root);
  const isAboutTheFile = (element: SvgElement): boolean =>
    ['title', 'desc', 'metadata'].includes(localName(element)) || namespaceOf(element) !== SVG_NAMESPACE;
  return {
    sheets,
    drawn: children.filter((child) => editor.shapeOf(child)),
    definitions: children
      .filter((child) => !editor.shapeOf(child) && !isAboutTheFile(child))
      .flatMap((child) => (localName(child) === 'defs' ? childElements(child) : [child])),
  };
}

/** Adds the content of `source`, which it uses up, in one undo step, and selects it. */
export function pasteDocument(editor: Editor, source: SvgDocument, point?: Point): void {
  giveFreshIds(editor, source);
  const { sheets, drawn, definitions } = takeApart(editor, source);
  if (drawn.length === 0) throw new SvgError('There is nothing in the pasted SVG to draw.');
  const { root } = editor.document;
  const { parent, before } = destinationOf(editor);
  const toParent = invert(editor.matrixOf(parent));
  const neighbours = [...selectableIn(editor), ...editor.selection.value];
  const taken = new Set(neighbours.flatMap((element) => editor.boundsOf(element) ?? []).map(cornerKey));
  const pasted = drawn.map((element) => transplant(element, parent));
  const defined = definitions.map((element) => transplant(element, root));

  asOneStep(editor, () => {
    editor.edit((transaction) => {
      for (const definition of defined) transaction.insert(defsOf(editor.document, transaction), definition);
      pasted.forEach((element, index) => {
        if (!isClaimed(editor, element)) transaction.set(element, inheritedValues(drawn[index] ?? element));
        if (!isIdentity(toParent)) transaction.set(element, scaleByTransform(element, editor)(toParent));
        transaction.insert(parent, element, before);
      });
    });
    absorbStyleSheets(
      editor,
      sheets.map((sheet) => transplant(sheet, root)),
      [...defined, ...pasted],
    );
    const offset = offsetFor(editor, pasted, point, taken);
    const drag = beginMove(editor, pasted);
    editor.edit((transaction) => drag(transaction, offset));
    editor.select(pasted);
    for (const extension of editor.extensions) extension.afterPaste?.(pasted, editor);
  });
}

/** Where a paste from the keyboard lands: at the pointer, if that is over the canvas. */
export const pastePoint = (editor: Editor): Point | undefined =>
  editor.pointerAt.peek() && editor.context().point;

/** Pastes SVG text, a whole file or a fragment. With a `point`, its middle goes there. */
export async function pasteText(editor: Editor, text: string, point?: Point): Promise<void> {
  let markup = text;
  for (const { beforePaste } of editor.extensions)
    if (beforePaste) markup = await beforePaste(markup, editor);
  if (!markup.trimStart().startsWith('<')) throw new SvgError('The clipboard holds no SVG.');
  pasteDocument(editor, parseSvg(markup), point);
}
