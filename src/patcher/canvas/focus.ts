import { containsBox, inflate } from '../../../graph/svg/geometry.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import type { Workbench } from '../workbench.ts';

const MARGIN = 24;

/** Pans no further than it must to show an element. One that is larger than the view shows its top left. */
export function reveal({ editor }: Workbench, element: SvgElement): void {
  const [box, visible] = [editor.boundsOf(element), editor.view.visible.peek()];
  if (!box || visible.width === 0 || containsBox(visible, box)) return;
  const { zoom } = editor.view.camera.peek();
  const wanted = inflate(box, MARGIN / zoom);
  const pixels = (axis: 'x' | 'y', size: 'width' | 'height'): number => {
    const overhang = visible[axis] + visible[size] - wanted[axis] - wanted[size];
    return zoom * Math.max(visible[axis] - wanted[axis], Math.min(overhang, 0));
  };
  editor.view.panBy({ x: pixels('x', 'width'), y: pixels('y', 'height') });
}

/**
 * Selects what was just changed, so that Delete and the inspector apply to it. A selection that includes it
 * already stays.
 */
export function selectTouched({ editor }: Workbench, element: SvgElement): void {
  if (!editor.selection.peek().has(element)) editor.select([element]);
}

/** Only the keyboard moves the focus into the patch: a pointer gives it to the canvas. */
export function selectOnFocus(bench: Workbench, element: SvgElement): void {
  selectTouched(bench, element);
  reveal(bench, element);
}

/** Shows, selects and focuses a node or a cable, in whichever subpatch it is. */
export function goTo(bench: Workbench, element: SvgElement): void {
  const { editor, patch } = bench;
  const ends = patch.connectors.get(element);
  const node = ends ? (patch.node(ends.to.node) ?? patch.node(ends.from.node)) : patch.nodes.get(element);
  if (node) editor.scope.value = node.scope;
  editor.select([element]);
  const box = editor.boundsOf(element);
  if (box && editor.view.camera.peek().zoom < 0.5) editor.view.show(box, 1);
  reveal(bench, element);
  if (!ends) bench.focus.value = element;
}
