import type { NodeType } from '../../audio/define-node.ts';
import { type Figure, figure } from '../../drawing/figure.ts';
import type { Patch } from '../../graph/patch.ts';
import { type Box, inflate, round, unionOf } from '../../graph/svg/geometry.ts';
import { formatTransform } from '../../graph/svg/matrix.ts';
import type { AttributeValues, SvgElement } from '../../graph/svg/tree.ts';
import { curvePath } from './cable.ts';
import { drawOutline } from './draw-face.ts';
import { placeCable, placeNode } from './placement.ts';

export const formatViewBox = ({ x, y, width, height }: Box): string =>
  [x, y, width, height].map((value) => round(value, 0)).join(' ');

/** The attributes that fit a subpatch's contents into the panel on its face. */
export function miniatureFrame(patch: Patch<NodeType>, contents: SvgElement, panel: Box): AttributeValues {
  const bounds = unionOf(patch.nodesIn(contents).map((node) => placeNode(patch, node).box)) ?? panel;
  return { ...panel, viewBox: formatViewBox(inflate(bounds, Math.max(bounds.width, bounds.height) / 16)) };
}

/** In the file the contents are their own miniature. The canvas draws this in their place. */
export function drawMiniature(patch: Patch<NodeType>, contents: SvgElement, panel: Box): Figure {
  const placed = new Map(patch.nodesIn(contents).map((node) => [node.id, placeNode(patch, node)]));
  const cables = [...placed.keys()].flatMap((id) => patch.cablesOf(id).filter(({ to }) => to.node === id));
  const curves = cables.map((cable) =>
    placeCable(cable, placed.get(cable.from.node), placed.get(cable.to.node)),
  );
  return {
    name: 'svg',
    attributes: miniatureFrame(patch, contents, panel),
    children: [
      figure('path', {
        class: 'ink-cable ink-audio ink-poly',
        d: curves.map(curvePath).join(''),
      }),
      ...[...placed.values()].map(({ node, matrix }) =>
        figure('g', { transform: formatTransform(matrix) }, drawOutline(node)),
      ),
    ],
  };
}
