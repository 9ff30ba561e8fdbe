// Node and Connector as the editor sees them, and the rules that keep a patch whole as it is edited.

import { renameArrivals } from '../../graph/edits/subpatch-ports.ts';
import { repairIds } from '../../graph/edits/wiring.ts';
import { isConnectorElement, isNodeElement, isPatchElement } from '../../graph/format.ts';
import type { Diff } from '../../graph/svg/diff.ts';
import { boxAround, containsPoint, type Point } from '../../graph/svg/geometry.ts';
import type { Transaction } from '../../graph/svg/transaction.ts';
import { isElement, type SvgElement, walk } from '../../graph/svg/tree.ts';
import { moveByTransform, type Shape } from '../editor/index.ts';
import { curvePoints } from '../face/cable.ts';
import { placeNode } from '../face/placement.ts';
import { placeLooseNodes } from './actions/tidy.ts';
import { spliceTarget } from './canvas/pointer.ts';
import type { Workbench } from './workbench.ts';

export const nodeShape = (get: () => Workbench): Shape => ({
  matches: isNodeElement,
  claimed: true,
  bounds(element) {
    const { scene, patch } = get();
    const node = patch.nodes.get(element);
    // The view may be fitted to a subpatch before the scene has followed it there.
    return (scene.nodes.value.get(element)?.placed.value ?? (node && placeNode(patch, node)))?.box;
  },
  move: moveByTransform,
  onPointerMove(element, _, { selection }) {
    if (selection.peek().size === 1) get().hovered.value = spliceTarget(get(), [element]);
  },
  onRemove(element, transaction) {
    const { patch } = get();
    const node = patch.nodes.get(element);
    for (const cable of node ? patch.cablesOf(node.id) : []) transaction.remove(cable.element);
  },
});

export function connectorShape(get: () => Workbench): Shape {
  const pointsOf = (element: SvgElement, spacing: number): Point[] => {
    const curve = get().scene.cables.value.get(element)?.curve.value;
    return curve ? curvePoints(curve, spacing) : [];
  };
  return {
    matches: isConnectorElement,
    claimed: true,
    bounds: (element) => boxAround(pointsOf(element, 80)),
    touches: (element, box) => pointsOf(element, 6).some((point) => containsPoint(box, point)),
  };
}

function holdsPatch(element: SvgElement): boolean {
  let found = false;
  walk(element, (inner) => {
    found ||= isPatchElement(inner);
    return !found;
  });
  return found;
}

/** The canvas draws artwork beneath the patch, so the file must have it there too. */
function sinkArtwork({ editor }: Workbench, transaction: Transaction, inserted: readonly SvgElement[]): void {
  const { root } = editor.document;
  const artwork = new Set(inserted.filter((element) => element.parent === root && !holdsPatch(element)));
  if (artwork.size === 0) return;
  const children = root.children.filter(isElement);
  const start = children.findIndex(holdsPatch);
  for (const element of start < 0 ? [] : children.slice(start)) {
    if (artwork.has(element)) transaction.insert(root, element, children[start]);
  }
}

export function followUp(bench: Workbench, diff: Diff, transaction: Transaction): void {
  const inserted = diff.flatMap((change) =>
    change.kind === 'insert' && isElement(change.node) ? [change.node] : [],
  );
  bench.keepOuterCables(transaction);
  if (inserted.length === 0) return;
  renameArrivals(transaction, bench.patch, inserted);
  repairIds(transaction, bench.patch);
  placeLooseNodes(transaction, bench.patch);
  sinkArtwork(bench, transaction, inserted);
}

/** A copy takes the cables among its nodes, and none that would dangle. */
export function chooseCopied({ patch }: Workbench, elements: readonly SvgElement[]): SvgElement[] {
  const ids = new Set<string | undefined>();
  for (const element of elements) {
    walk(element, (inner) => {
      ids.add(patch.nodes.get(inner)?.id);
      return !isNodeElement(inner);
    });
  }
  const cables = [...patch.connectors.values()].filter(
    ({ from, to }) => ids.has(from.node) && ids.has(to.node),
  );
  return [
    ...elements.filter((element) => !isConnectorElement(element)),
    ...cables.map(({ element }) => element),
  ];
}
