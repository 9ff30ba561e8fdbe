import { effect } from '@preact/signals';
import { SVG_NAMESPACE } from '../../../graph/svg/tree.ts';
import { curvePath } from '../../face/cable.ts';
import { tintOf } from '../../face/draw-face.ts';
import type { CableView, NodeView, Scene } from './scene.ts';

const MOST_LIFTED = 200;

function nodeBox({ placed }: NodeView): Record<string, string> {
  const { node, box } = placed.value;
  return {
    'data-node-id': node.id,
    fill: tintOf(node),
    d: `M${box.x} ${box.y}h${box.width}v${box.height}H${box.x}z`,
  };
}

const cableLine = ({ curve }: CableView): Record<string, string> => ({
  'data-elementtype': 'connector',
  d: curvePath(curve.value),
});

/**
 * Draws a crowded patch as plain boxes, straight into the DOM. Whatever changes is lifted from the `still`
 * layer to the `moving` one, so that each step of a drag repaints a few shapes and not thousands.
 * Returns a function that erases it.
 */
export function drawOverview(scene: Scene, still: Element, moving: Element): () => void {
  const drawn = new Map<NodeView | CableView, { element: Element; stop(): void }>();

  function draw(view: NodeView | CableView): void {
    const element = still.ownerDocument.createElementNS(SVG_NAMESPACE, 'path');
    let shown: Record<string, string> = { class: '' };
    const stop = effect(() => {
      const wanted = 'placed' in view ? nodeBox(view) : cableLine(view);
      wanted.class = view.selected.value ? 'ink-chosen' : '';
      for (const [name, value] of Object.entries(wanted)) {
        if (value === shown[name]) continue;
        element.setAttribute(name, value);
        if (element.parentNode === still) moving.append(element);
      }
      shown = wanted;
    });
    still.append(element);
    drawn.set(view, { element, stop });
  }

  function erase(view: NodeView | CableView): void {
    drawn.get(view)?.stop();
    drawn.get(view)?.element.remove();
    drawn.delete(view);
  }

  const stopDrawing = effect(() => {
    const views = new Set([...scene.cables.value.values(), ...scene.nodes.value.values()]);
    for (const view of drawn.keys()) if (!views.has(view)) erase(view);
    for (const view of views) if (!drawn.has(view)) draw(view);
  });

  const putBack = (): void => {
    if (moving.childElementCount <= MOST_LIFTED) return;
    for (const { element } of drawn.values()) still.append(element);
  };
  still.ownerDocument.addEventListener('pointerup', putBack);

  return () => {
    still.ownerDocument.removeEventListener('pointerup', putBack);
    stopDrawing();
    for (const view of drawn.keys()) erase(view);
  };
}
