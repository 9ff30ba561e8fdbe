// Where nodes and cables are, in the coordinates of the patch or subpatch that they stand in.
import type { Circuit } from '../../graph/circuit.ts';
import type { Connector } from '../../graph/connector.ts';
import { own } from '../../graph/node-spec.ts';
import type { Patch } from '../../graph/patch.ts';
import type { Box, Point } from '../../graph/svg/geometry.ts';
import {
  type Matrix,
  multiply,
  transformBox,
  transformPoint,
  transformWithin,
  translation,
} from '../../graph/svg/matrix.ts';
import { type CableLook, type Curve, cableCurve } from './cable.ts';
import { strokeOf } from './draw-face.ts';
import { type Face, faceOf, type Node, portPoint } from './measure.ts';
import { bodyOf } from './saved-body.ts';

export interface PlacedNode {
  readonly node: Node;
  readonly face: Face;
  /** From the face's coordinates. */
  readonly matrix: Matrix;
  readonly box: Box;
}

const LOOSE_END = 56;

export const hasPlace = ({ element }: Node): boolean =>
  'transform' in element.attributes || bodyOf(element) !== undefined;

/** Other tools fold a node's transform into its picture, so the face goes where the picture's body is. */
export function placeNode(patch: Patch, node: Node): PlacedNode {
  const face = faceOf(node);
  const body = bodyOf(node.element);
  const within = transformWithin(node.element, node.scope ?? patch.document.root);
  const matrix = body ? multiply(within, translation(body.x, body.y)) : within;
  return {
    node,
    face,
    matrix,
    box: transformBox(matrix, { x: 0, y: 0, width: face.width, height: face.height }),
  };
}

export const placePort = ({ face, matrix }: PlacedNode, end: 'from' | 'to', port: string): Point =>
  transformPoint(matrix, portPoint(face, end, port));

/** A connector that has lost one node hangs loose from the other. */
export function placeCable(
  { from, to }: Connector,
  source?: PlacedNode,
  target?: PlacedNode,
): Curve | undefined {
  const start = source && placePort(source, 'from', from.port);
  const end = target && placePort(target, 'to', to.port);
  if (start) return cableCurve(start, end ?? { x: start.x + LOOSE_END, y: start.y + LOOSE_END / 2 });
  return end && cableCurve({ x: end.x - LOOSE_END, y: end.y + LOOSE_END / 2 }, end);
}

export function lookOf(patch: Patch, circuit: Circuit, { element, from, faults }: Connector): CableLook {
  const cable = circuit.cables.get(element);
  return {
    signal: own(patch.node(from.node)?.spec.outputs ?? {}, from.port) ?? 'audio',
    voices: circuit.nodes.get(cable?.from ?? from.node)?.voices ?? 1,
    delay: cable?.delay,
    faulty: faults.length > 0,
    stroke: strokeOf(element),
  };
}

/** Fits a node's display, keys or steps into a drawn box: at one scale both ways, with room to fill the box. */
export function fitPanel(node: Node, box: Box): { room: Box; transform: string } | undefined {
  const natural = node.type?.panel && faceOf(node).panel;
  const scale = natural ? Math.min(box.height / natural.height, box.width / natural.width) : 0;
  if (!(scale > 0)) return undefined;
  return {
    room: { x: 0, y: 0, width: box.width / scale, height: box.height / scale },
    transform: `translate(${box.x} ${box.y}) scale(${scale})`,
  };
}
