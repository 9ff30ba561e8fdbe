import { isGroup } from '../../../graph/svg/shapes/shape-box.ts';
import type { Editor, PointerPhase } from '../editor.ts';
import type { Pointer } from '../extension.ts';
import { lineageOf, pick } from '../selection.ts';
import { boxSelect } from './box-select.tsx';
import { move } from './move.ts';

/** The `none` state: it offers each press to the extensions, and then chooses a mode for it. */
export const idle: Partial<Record<PointerPhase, (editor: Editor, pointer: Pointer) => void>> = {
  pointerDown(editor, pointer) {
    if (editor.extensions.some((extension) => extension.onPointerDown?.(pointer, editor))) return;
    const element = pointer.hit && pick(editor, pointer.hit.element);
    const mayTake = element && (editor.allows('select') || editor.selection.value.has(element));
    if (mayTake) editor.enter(move, { element, pointer });
    else editor.enter(boxSelect, pointer);
  },

  pointerMove(editor, pointer) {
    for (const extension of editor.extensions) extension.onHover?.(pointer, editor);
  },

  doubleClick(editor, pointer) {
    if (editor.extensions.some((extension) => extension.onDoubleClick?.(pointer, editor))) return;
    if (!pointer.hit || !editor.allows('select')) return;
    const group = pick(editor, pointer.hit.element);
    const member = lineageOf(editor, pointer.hit.element).find(({ parent }) => parent === group);
    if (group && isGroup(group) && member && editor.shapeOf(member)) editor.select([member]);
  },
};
