import { signal } from '@preact/signals';
import { type Box, boxAround, containsBox, overlaps } from '../../../graph/svg/geometry.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { surfaceOf } from '../artwork/geometry.ts';
import { screenBox } from '../canvas/screen-box.ts';
import type { Editor } from '../editor.ts';
import type { Mode, Pointer } from '../extension.ts';
import { selectableIn } from '../selection.ts';

function touches(editor: Editor, element: SvgElement, box: Box): boolean {
  const shape = editor.shapeOf(element);
  if (shape?.touches || shape?.claimed) return shape.touches?.(element, box, editor) ?? true;
  return surfaceOf(editor)?.touches(element, box) ?? true;
}

/** A press on the background: a click clears the selection, and a drag selects by a box. */
export const boxSelect: Mode<Pointer> = {
  name: 'box-select',
  enter(editor, start) {
    const kept = start.shift || start.mod ? [...editor.selection.value] : [];
    const band = signal<Box>();
    const crossing = signal(false);
    let candidates: { element: SvgElement; bounds: Box | undefined }[] | undefined;

    return {
      scrollsAtEdge: true,
      pointerMove(pointer) {
        if (!pointer.dragged || !editor.allows('select') || !editor.allows('boxSelect')) return;
        candidates ??= selectableIn(editor).map((element) => ({ element, bounds: editor.boundsOf(element) }));
        const box = boxAround([start.point, pointer.point]);
        band.value = box;
        crossing.value = (editor.settings.value.selectionMode === 'crossing') !== pointer.alt;
        const taken = candidates.filter(({ element, bounds }) => {
          if (!bounds || !overlaps(box, bounds)) return false;
          return containsBox(box, bounds) || (crossing.value && touches(editor, element, box));
        });
        editor.select([...kept, ...taken.map(({ element }) => element)]);
      },
      pointerUp() {
        if (!band.value && editor.allows('select')) editor.select(kept);
        editor.finish();
      },
      overlay: () =>
        band.value && (
          <rect class="ink-band" data-crossing={crossing.value} {...screenBox(editor.view, band.value)} />
        ),
    };
  },
};
