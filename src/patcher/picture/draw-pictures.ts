import type { NodeType } from '../../../audio/define-node.ts';
import type { Figure } from '../../../drawing/figure.ts';
import { drawControlsInPlace } from '../../../graph/artwork/pose.ts';
import { buildCircuit } from '../../../graph/circuit.ts';
import type { Connector } from '../../../graph/connector.ts';
import { FORMAT_VERSION, isPatchElement } from '../../../graph/format.ts';
import { contentsOf, Patch } from '../../../graph/patch.ts';
import type { SvgDocument } from '../../../graph/svg/document.ts';
import {
  type Box,
  boxAround,
  containsPoint,
  inflate,
  type Point,
  unionOf,
} from '../../../graph/svg/geometry.ts';
import { LIMITS } from '../../../graph/svg/limits.ts';
import {
  formatTransform,
  invert,
  multiply,
  transformBox,
  transformPoint,
  transformWithin,
  translation,
} from '../../../graph/svg/matrix.ts';
import { parseNumbers } from '../../../graph/svg/text/numbers.ts';
import type { Transaction } from '../../../graph/svg/transaction.ts';
import {
  childElements,
  createElement,
  createText,
  isBlank,
  namespaceAttributes,
  SVG_NAMESPACE,
  type SvgElement,
  walk,
} from '../../../graph/svg/tree.ts';
import {
  type CableLook,
  type Curve,
  cableClass,
  cableCurve,
  curvePath,
  curvePoints,
} from '../../face/cable.ts';
import { drawFace, drawOutline } from '../../face/draw-face.ts';
import type { FaceFiles } from '../../face/files.ts';
import { formatViewBox, miniatureFrame } from '../../face/miniature.ts';
import { lookOf, type PlacedNode, placeCable, placeNode } from '../../face/placement.ts';
import { bodyOf, erasePicture, isDrawnByUs } from '../../face/saved-body.ts';
import { subpatchPanel } from '../../face/subpatch-panel.ts';
import { writeTheme } from './theme-element.ts';

const MARGIN = 32;
const LEAST_OVERVIEW = 960;

/**
 * Draws the faces and cables into a copy of a patch, and frames it. The document being edited never
 * gets them: they follow from its data, so it stays small and they are never out of date.
 */
export function drawPictures(
  copy: SvgDocument,
  types: readonly NodeType[],
  files: FaceFiles,
  artwork?: Box,
): void {
  copy.transact((transaction) => ensureRoot(transaction, copy));
  const patch = new Patch(copy, types);
  patch.dispose();
  const circuit = buildCircuit(patch);
  const placed = new Map([...patch.nodes.values()].map((node) => [node.element, placeNode(patch, node)]));
  const placeOf = (id: string): PlacedNode | undefined => placed.get(patch.node(id)?.element ?? copy.top);

  copy.transact((transaction) => {
    const framed = [artwork];
    for (const connector of patch.connectors.values()) {
      const [source, target] = [placeOf(connector.from.node), placeOf(connector.to.node)];
      const curve = source && target && savedCurve(patch, connector, source, target);
      if (!curve) continue;
      const { scope } = source.node;
      writeCable(transaction, connector, curve, lookOf(patch, circuit, connector), scope ?? copy.root);
      if (!scope) framed.push(boxAround(curvePoints(curve, 40)));
    }
    for (const place of placed.values()) if (!place.node.scope) framed.push(savedBox(patch, place));

    const drawn = [...placed.values()].filter(({ node }) => isDrawnByUs(node));
    for (const { node, face } of drawn) {
      const contents = node.type?.role === 'subpatch' && contentsOf(node.element);
      if (!contents || !face.panel) continue;
      const panel = subpatchPanel(node);
      if (panel) showPanelAlone(transaction, contents, face.panel, panel);
      else transaction.set(contents, miniatureFrame(patch, contents, face.panel));
    }
    for (const { node } of drawn) erasePicture(transaction, node.element);
    const faces = drawn.map(({ node }) => toElement(node.scope ? drawOutline(node) : drawFace(node, files)));
    // A file that is over the limit would not open again.
    const fits = countElements([copy.root, ...faces]) < LIMITS.elements;
    drawn.forEach(({ node }, index) => {
      writeFace(transaction, node.element, (fits && faces[index]) || toElement(drawOutline(node)));
    });

    drawControlsInPlace(transaction, patch);
    const bounds = drawOverview(transaction, patch, drawn, unionOf(framed));
    if (bounds) frame(transaction, copy.root, inflate(bounds, MARGIN));
    if (drawn.length > 0) writeTheme(transaction, copy.root);
  });
}

/** Adds a song's arrangement under all else, and gives the new bounds. It is in its node's picture, and is erased with that. */
function drawOverview(
  transaction: Transaction,
  patch: Patch,
  drawn: readonly PlacedNode[],
  bounds: Box | undefined,
): Box | undefined {
  const { node, matrix } = drawn.find(({ node }) => !node.scope && node.type?.panel?.overview) ?? {};
  const width = Math.round(Math.max(bounds?.width ?? 0, LEAST_OVERVIEW));
  const overview = node?.type?.panel?.overview?.(patch, width);
  const face = node && childElements(node.element)[0];
  if (!bounds || !matrix || !overview || !face) return bounds;
  const box = {
    x: Math.round(bounds.x),
    y: Math.round(bounds.y + bounds.height + MARGIN),
    width,
    height: overview.height,
  };
  const element = toElement(overview.figure);
  transaction.set(element, {
    transform: formatTransform(multiply(invert(matrix), translation(box.x, box.y))),
  });
  transaction.insertAt(face, face.children.length, element);
  return unionOf([bounds, box]);
}

const toElement = ({ name, attributes, children }: Figure): SvgElement =>
  createElement(
    name,
    attributes,
    children.map((child) => (typeof child === 'string' ? child : toElement(child))),
  );

/** Frames a subpatch's contents on its panel, which goes in front of any wiring that lies there. */
function showPanelAlone(transaction: Transaction, contents: SvgElement, room: Box, panel: Box): void {
  transaction.set(contents, { ...room, viewBox: formatViewBox(panel) });
  const children = childElements(contents);
  const covered = children
    .slice(0, children.findLastIndex(isPatchElement) + 1)
    .some((child) => !isPatchElement(child));
  for (const child of covered ? children : [])
    if (!isPatchElement(child)) transaction.insert(contents, child);
}

function countElements(roots: readonly SvgElement[]): number {
  let count = 0;
  for (const root of roots) walk(root, () => ++count);
  return count;
}

function ensureRoot(transaction: Transaction, document: SvgDocument): void {
  const { top } = document;
  if (document.root === top) {
    const root = createElement('svg');
    for (const node of top.children.toReversed()) {
      if (node.type === 'other' && /^\uFEFF?\s*(<\?xml|<!DOCTYPE|$)/.test(node.source ?? '')) break;
      transaction.removeAt(top, top.children.length - 1);
      transaction.insertAt(root, 0, node);
    }
    transaction.insertAt(top, top.children.length, root);
  }
  const { root } = document;
  transaction.set(root, {
    xmlns: root.attributes.xmlns ?? (root.name === 'svg' ? SVG_NAMESPACE : undefined),
    'data-inkpatch': root.attributes['data-inkpatch'] ?? FORMAT_VERSION,
  });
}

function frame(transaction: Transaction, root: SvgElement, box: Box): void {
  const { width, height } = root.attributes;
  transaction.set(root, {
    viewBox: formatViewBox(box),
    ...(width && !width.includes('%') ? { width: Math.round(box.width) } : {}),
    ...(height && !height.includes('%') ? { height: Math.round(box.height) } : {}),
  });
}

function savedBox(patch: Patch, { node, box }: PlacedNode): Box {
  const body = !node.type && bodyOf(node.element);
  return body ? transformBox(transformWithin(node.element, node.scope ?? patch.document.root), body) : box;
}

/** We do not know where a missing type has its ports, so an end that still touches its picture stays. */
function savedCurve(
  patch: Patch,
  connector: Connector,
  source: PlacedNode,
  target: PlacedNode,
): Curve | undefined {
  const curve = placeCable(connector, source, target);
  if (!curve || (source.node.type && target.node.type)) return curve;
  const numbers = parseNumbers(connector.element.attributes.d);
  const end = (place: PlacedNode, [x = Number.NaN, y = Number.NaN]: number[], computed: Point): Point =>
    !place.node.type && containsPoint(inflate(savedBox(patch, place), 1), { x, y }) ? { x, y } : computed;
  return cableCurve(end(source, numbers, curve[0]), end(target, numbers.slice(-2), curve[3]));
}

function writeCable(
  transaction: Transaction,
  cable: Connector,
  curve: Curve,
  look: CableLook,
  container: SvgElement,
): void {
  const { element } = cable;
  const toOwn = invert(transformWithin(element, container));
  const classes = element.attributes.class?.split(/\s+/) ?? [];
  const keepsLook = !cable.playable && !look.faulty && classes.includes('ink-cable');
  const own = classes.filter((name) => name && !name.startsWith('ink-'));
  transaction.set(element, {
    class: keepsLook ? element.attributes.class : [...own, cableClass(look)].join(' '),
    d: curvePath(curve.map((point) => transformPoint(toOwn, point))),
  });
}

function writeFace(transaction: Transaction, element: SvgElement, face: SvgElement): void {
  if (element.children.every(isBlank)) transaction.setText(element, '\n  ');
  transaction.set(face, namespaceAttributes(element));
  transaction.insertAt(element, 0, face);
  transaction.insertAt(element, 0, createText('\n    '));
}
