import { type Box, type Point, round, tidy, unionOf } from '../../../graph/svg/geometry.ts';
import { type Matrix, multiply, scaling, transformBox, transformWithin } from '../../../graph/svg/matrix.ts';
import { stretchOf, viewportOf } from '../../../graph/svg/shapes/length.ts';
import { isGroup, shapeBox } from '../../../graph/svg/shapes/shape-box.ts';
import { childElements, type SvgElement } from '../../../graph/svg/tree.ts';
import type { Editor, Surface } from '../editor.ts';
import { claimedIn } from '../selection.ts';

/**
 * The canvas's own measurements, which allow for CSS, fonts and `<use>`. Inside a scope no artwork is drawn,
 * so there are none.
 */
export const surfaceOf = (editor: Editor): Surface | undefined =>
  editor.scope.value ? undefined : editor.surface.value;

/** From the container's coordinates to the document's. They differ only for a page that is stretched. */
export const containerMatrix = (editor: Editor): Matrix =>
  scaling(1, editor.settings.value.page && !editor.scope.value ? stretchOf(editor.document.root) : 1);

/** In document coordinates, if a page is shown. */
export function pageOf(editor: Editor): Box | undefined {
  const viewport = editor.settings.value.page && !editor.scope.value && viewportOf(editor.document.root);
  return viewport ? transformBox(containerMatrix(editor), viewport) : undefined;
}

export function matrixOf(editor: Editor, element: SvgElement): Matrix {
  const container = editor.container();
  const measured = element === container ? undefined : surfaceOf(editor)?.matrixOf(element);
  return measured ?? multiply(containerMatrix(editor), transformWithin(element, container));
}

export const parentMatrix = (editor: Editor, element: SvgElement): Matrix =>
  matrixOf(editor, element.parent ?? editor.container());

/** In the element's own coordinates. */
export function localBox(editor: Editor, element: SvgElement): Box | undefined {
  const surface = surfaceOf(editor);
  return surface ? surface.boxOf(element) : shapeBox(element);
}

export function boundsOf(editor: Editor, element: SvgElement): Box | undefined {
  const shape = editor.shapeOf(element);
  if (shape?.bounds || shape?.claimed) return shape.bounds?.(element, editor);
  if (isGroup(element) && !surfaceOf(editor)) return boundsOfAll(editor, childElements(element));
  const box = localBox(editor, element);
  const drawn = box && transformBox(matrixOf(editor, element), box);
  return isGroup(element) ? unionOf([drawn, boundsOfAll(editor, claimedIn(editor, element))]) : drawn;
}

export const boundsOfAll = (editor: Editor, elements: Iterable<SvgElement>): Box | undefined =>
  unionOf(Array.from(elements, (element) => boundsOf(editor, element)));

/** With no grid, this still drops the digits that are finer than a pointer can aim at this zoom. */
export function snap(editor: Editor, { x, y }: Point): Point {
  const grid = editor.settings.value.snap;
  const decimals = Math.max(0, Math.ceil(Math.log10(editor.view.camera.value.zoom)) + 1);
  const nearest = (value: number): number =>
    grid > 0 ? tidy(Math.round(value / grid) * grid) : round(value, decimals);
  return { x: nearest(x), y: nearest(y) };
}
