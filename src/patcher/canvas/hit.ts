// Hits come from geometry, not from the DOM, so they are the same for a face and for a far-off box.
import type { PanelControl } from '../../../audio/panel.ts';
import { boxAround, containsPoint, distance, inflate, type Point } from '../../../graph/svg/geometry.ts';
import { invert, transformPoint } from '../../../graph/svg/matrix.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { curvePoint, curvePoints } from '../../face/cable.ts';
import { panelView } from '../../face/draw-face.ts';
import { type FacePort, type FaceRow, HEADER } from '../../face/measure.ts';
import type { PlacedNode } from '../../face/placement.ts';
import type { Workbench } from '../workbench.ts';
import type { CableView, NodeView } from './scene.ts';

export type Part =
  | { readonly kind: 'port'; readonly port: FacePort }
  | { readonly kind: 'param'; readonly row: FaceRow }
  | { readonly kind: 'control'; readonly control: PanelControl }
  | { readonly kind: 'header' | 'body' | 'cable' | 'amount' };

export interface PatchHit {
  readonly element: SvgElement;
  readonly part: Part;
}

/** How near a port is near enough, in pixels. */
export const REACH = { mouse: 11, pen: 14, touch: 22 };

/** Below this zoom, a press anywhere on a node moves it. */
const SMALLEST_CONTROLS = 0.3;

const AMOUNT_TAG = { width: 64, height: 22 };

export const toFace = ({ matrix }: PlacedNode, point: Point): Point => transformPoint(invert(matrix), point);

export function controlsOf({ files, displays }: Workbench, { node, face }: PlacedNode): PanelControl[] {
  if (!face.panel) return [];
  const view = {
    ...panelView(node, face.panel, files),
    // A getter, so that a control sees the readings of the moment when it is pressed.
    get display() {
      return displays.get(node.element);
    },
  };
  return node.type?.panel?.controls?.(view) ?? [];
}

export function toPanel(placed: PlacedNode, point: Point): Point {
  const { x, y } = toFace(placed, point);
  return { x: x - (placed.face.panel?.x ?? 0), y: y - (placed.face.panel?.y ?? 0) };
}

export function controlAt(bench: Workbench, placed: PlacedNode, point: Point): PanelControl | undefined {
  const inPanel = toPanel(placed, point);
  return controlsOf(bench, placed).findLast(({ box }) => containsPoint(box, inPanel));
}

function partAt(bench: Workbench, placed: PlacedNode, point: Point, reach: number): Part | undefined {
  const { face } = placed;
  const local = toFace(placed, point);
  const inside = containsPoint(placed.box, point);
  if (bench.editor.view.camera.peek().zoom < SMALLEST_CONTROLS) return inside ? { kind: 'body' } : undefined;

  // Inside the face, a port's reach ends where its knob or label begins.
  const [port] = face.ports
    .filter((candidate) => distance(candidate, local) <= (inside ? Math.min(reach, 13) : reach))
    .sort((a, b) => distance(a, local) - distance(b, local));
  if (port) return { kind: 'port', port };
  if (!inside) return undefined;
  const row = face.rows.find(({ box }) => containsPoint(box, local));
  if (row) return { kind: 'param', row };
  const control = controlAt(bench, placed, point);
  return control ? { kind: 'control', control } : { kind: local.y < HEADER ? 'header' : 'body' };
}

export function nodeAt(
  bench: Workbench,
  point: Point,
  pixels = REACH.mouse,
): { view: NodeView; part: Part } | undefined {
  const reach = pixels / bench.editor.view.camera.peek().zoom;
  let found: { view: NodeView; part: Part } | undefined;
  for (const view of bench.scene.nodes.peek().values()) {
    const placed = view.placed.peek();
    const part = containsPoint(inflate(placed.box, reach), point) && partAt(bench, placed, point, reach);
    if (part) found = { view, part };
  }
  return found;
}

export function cableAt(
  bench: Workbench,
  point: Point,
  reach: number,
  skip?: (view: CableView) => boolean,
): CableView | undefined {
  let nearest: CableView | undefined;
  let least = reach;
  for (const view of bench.scene.cables.peek().values()) {
    const curve = view.curve.peek();
    if (!curve || !containsPoint(inflate(boxAround(curve), reach), point) || skip?.(view)) continue;
    for (const sample of curvePoints(curve, reach / 2)) {
      if (distance(sample, point) > least) continue;
      least = distance(sample, point);
      nearest = view;
    }
  }
  return nearest;
}

/** The cable whose amount is on show: the one that is selected alone. */
export function soleCable({ editor, scene }: Workbench): CableView | undefined {
  const [element, another] = editor.selection.value;
  return element && !another ? scene.cables.value.get(element) : undefined;
}

export function amountBox(view: CableView): (Point & typeof AMOUNT_TAG) | undefined {
  const middle = view.curve.value && curvePoint(view.curve.value, 0.5);
  return middle && { x: middle.x - AMOUNT_TAG.width / 2, y: middle.y - AMOUNT_TAG.height - 8, ...AMOUNT_TAG };
}

export function hitAt(bench: Workbench, point: Point, pixels = REACH.mouse): PatchHit | undefined {
  const selected = soleCable(bench);
  const tag = selected && amountBox(selected);
  if (tag && containsPoint(tag, point)) return { element: selected.element, part: { kind: 'amount' } };
  const node = nodeAt(bench, point, pixels);
  if (node) return { element: node.view.element, part: node.part };
  const cable = cableAt(bench, point, (0.6 * pixels) / bench.editor.view.camera.peek().zoom);
  return cable && { element: cable.element, part: { kind: 'cable' } };
}
