import type { NodeType } from '../../../audio/define-node.ts';
import { groupBy } from '../../../common/collections.ts';
import { containerOf } from '../../../graph/edits/wiring.ts';
import { layOut } from '../../../graph/layout/lay-out.ts';
import type { LayoutCable, LayoutNode } from '../../../graph/layout/layout-node.ts';
import type { Patch } from '../../../graph/patch.ts';
import { type Point, unionOf } from '../../../graph/svg/geometry.ts';
import {
  formatTransform,
  invert,
  multiply,
  transformWithin,
  translation,
} from '../../../graph/svg/matrix.ts';
import type { Transaction } from '../../../graph/svg/transaction.ts';
import { type Node, portPoint } from '../../face/measure.ts';
import { hasPlace, type PlacedNode, placeNode } from '../../face/placement.ts';

const MARGIN = 48;
/** The most nodes and cables that are laid out thoroughly. */
const MOST_PARTS = 600;

type SizedNode = PlacedNode & LayoutNode;

/** Lays out nodes of one scope from left to right, starting at `corner`. */
export function arrange(transaction: Transaction, patch: Patch, nodes: readonly Node[], corner: Point): void {
  const sized = new Map(
    nodes.map((node) => {
      const placed = placeNode(patch, node);
      return [node.element, { ...placed, width: placed.box.width, height: placed.box.height }];
    }),
  );
  const sizedOf = (id: string): SizedNode | undefined => {
    const element = patch.node(id)?.element;
    return element && sized.get(element);
  };
  const cables = [...patch.connectors.values()].flatMap(({ from, to }): LayoutCable<SizedNode>[] => {
    const [source, target] = [sizedOf(from.node), sizedOf(to.node)];
    if (!source || !target) return [];
    const [fromY, toY] = [
      portPoint(source.face, 'from', from.port).y,
      portPoint(target.face, 'to', to.port).y,
    ];
    return [{ from: source, to: target, fromY, toY }];
  });

  const thorough = patch.nodes.size + patch.connectors.size <= MOST_PARTS;
  for (const [{ node, box }, { x, y }] of layOut([...sized.values()], cables, { thorough })) {
    const container = containerOf(patch, node);
    const shift = translation(Math.round(corner.x + x - box.x), Math.round(corner.y + y - box.y));
    const outside = invert(transformWithin(node.element.parent, container));
    const transform = formatTransform(multiply(outside, shift, transformWithin(node.element, container)));
    transaction.set(node.element, { transform });
  }
}

/** Gives a place to the nodes that were typed without one, beneath those that have one. */
export function placeLooseNodes(transaction: Transaction, patch: Patch<NodeType>): void {
  const loose = [...patch.nodes.values()].filter((node) => !hasPlace(node));
  for (const [scope, nodes] of groupBy(loose, (node) => node.scope)) {
    const taken = unionOf(
      patch
        .nodesIn(scope)
        .filter(hasPlace)
        .map((node) => placeNode(patch, node).box),
    );
    arrange(
      transaction,
      patch,
      nodes,
      taken ? { x: taken.x, y: taken.y + taken.height + MARGIN } : { x: MARGIN, y: MARGIN },
    );
  }
}
