import { linkedElements } from '../../../graph/artwork/panel.ts';
import { importAsSubpatch } from '../../../graph/edits/import-subpatch.ts';
import { canPack, contentsElement, packSubpatch, unpackSubpatch } from '../../../graph/edits/subpatch.ts';
import { isPatchElement } from '../../../graph/format.ts';
import { contentsOf } from '../../../graph/patch.ts';
import type { SvgDocument } from '../../../graph/svg/document.ts';
import { type Box, minus, ORIGIN, overlaps, type Point, plus, unionOf } from '../../../graph/svg/geometry.ts';
import { childElements, closest, type SvgElement } from '../../../graph/svg/tree.ts';
import type { Node } from '../../face/measure.ts';
import { placeNode } from '../../face/placement.ts';
import { reveal } from '../canvas/focus.ts';
import type { Workbench } from '../workbench.ts';
import { freeSpot, takenBoxes } from './free-spot.ts';
import { prepare } from './prepare.ts';

export const selectedNodes = ({ editor, patch }: Workbench): Node[] =>
  [...editor.selection.value].flatMap((element) => patch.nodes.get(element) ?? []);

export const boundsOfNodes = ({ patch }: Workbench, nodes: readonly Node[]): Box | undefined =>
  unionOf(nodes.map((node) => placeNode(patch, node).box));

/** Shows a subpatch's contents, or with none the top of the patch. */
export function showScope({ editor }: Workbench, scope: SvgElement | undefined): void {
  editor.select([]);
  editor.scope.value = scope;
  editor.fit();
  editor.surface.peek()?.focus();
}

export function enterSubpatch(bench: Workbench, subpatch: SvgElement): void {
  const contents = contentsOf(subpatch) ?? contentsElement();
  if (!contents.parent) bench.editor.edit((transaction) => transaction.insert(subpatch, contents));
  showScope(bench, contents);
}

export function leaveSubpatch(bench: Workbench): void {
  const subpatch = bench.editor.scope.peek()?.parent;
  if (!subpatch) return;
  showScope(bench, bench.patch.nodes.get(subpatch)?.scope);
  bench.editor.select([subpatch]);
}

/** The selected artwork from back to front, if any of it plays. It becomes the subpatch's face. */
function selectedPanel({ editor }: Workbench): SvgElement[] {
  const { root } = editor.document;
  const selection = editor.selection.peek();
  const artwork = childElements(root).filter((child) => selection.has(child) && !isPatchElement(child));
  const plays = linkedElements(root).some((shape) => closest(shape, (step) => artwork.includes(step)));
  return plays ? artwork : [];
}

export function packSelection(bench: Workbench): void {
  const { editor, patch } = bench;
  const chosen = new Set(selectedNodes(bench));
  const [first, ...rest] = patch
    .nodesIn(editor.scope.peek())
    .filter((node) => chosen.has(node) && canPack(node));
  const bounds = first && boundsOfNodes(bench, [first, ...rest]);
  if (bounds)
    editor.edit((transaction) =>
      editor.select([packSubpatch(transaction, patch, [first, ...rest], bounds, selectedPanel(bench))]),
    );
}

/** Takes a subpatch's nodes to where it stands, or further down if they would cover others there. */
function shiftOutwards(bench: Workbench, subpatch: Node): Point {
  const { patch } = bench;
  const contents = contentsOf(subpatch.element);
  const boxes = (contents ? patch.nodesIn(contents) : [])
    .filter(canPack)
    .map((node) => placeNode(patch, node).box);
  const inner = unionOf(boxes);
  if (!inner) return ORIGIN;
  const corner = placeNode(patch, subpatch).box;
  const shift = minus(corner, inner);
  const taken = takenBoxes(bench, subpatch.element);
  const covers = boxes
    .map((box) => ({ ...box, ...plus(box, shift) }))
    .some((box) => taken.some((other) => overlaps(box, other)));
  return covers ? minus(freeSpot(taken, corner, inner), inner) : shift;
}

export function unpack(bench: Workbench, subpatch: Node): void {
  const { editor, patch } = bench;
  const shift = shiftOutwards(bench, subpatch);
  editor.edit((transaction) => editor.select(unpackSubpatch(transaction, patch, subpatch, shift)));
  const [first] = editor.selection.peek();
  if (first) reveal(bench, first);
}

/**
 * Adds a whole patch as one node. `source` is used up.
 * @throws {SvgError} if it is in a newer format or over a limit.
 */
export function insertSubpatch(bench: Workbench, source: SvgDocument, at: Point, name?: string): SvgElement {
  const { editor, patch, assets } = bench;
  prepare(source, [...patch.types.values()], assets);
  const element = importAsSubpatch(source, patch, at, name);
  editor.edit((transaction) => transaction.insert(editor.container(), element));
  editor.select([element]);
  return element;
}
