import type { Box } from '../../../graph/svg/geometry.ts';
import { isGroup } from '../../../graph/svg/shapes/shape-box.ts';
import { animationOf, framesOf } from '../../../graph/svg/style/animation.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { boundsOfAll } from '../artwork/geometry.ts';
import { gradientAnchors } from '../artwork/gradient.ts';
import type { Editor } from '../editor.ts';
import type { Anchor, Extension, Hit } from '../extension.ts';
import { moveAnchor } from '../modes/move-anchor.ts';
import { SCALE_HANDLES, scale } from '../modes/scale.ts';
import { claimedIn } from '../selection.ts';
import { frameAnchors } from '../shapes/path-frames.ts';

export function soleSelected(editor: Editor): SvgElement | undefined {
  const [first] = editor.selection.value;
  return editor.selection.value.size === 1 ? first : undefined;
}

/**
 * The anchors of the one selected element, or of its gradient or animation frame while that is being edited.
 */
export function anchorsOf(editor: Editor): readonly Anchor[] {
  const element = soleSelected(editor);
  if (!element || !editor.allows('anchors')) return [];
  const { element: detail, frame } = editor.detail.value ?? {};
  if (detail && frame === undefined) return gradientAnchors(editor, element, detail);
  const morph = animationOf(element, 'd');
  if (morph && framesOf(morph).length > 0)
    return frameAnchors(element, morph, (detail === morph && frame) || 0);
  return [editor.shapeOf(element), ...editor.extensions].flatMap(
    (owner) => owner?.anchors?.(element, editor) ?? [],
  );
}

/** The box by which the selection can be scaled, if all of it can be. */
export function scaleBoxOf(editor: Editor): Box | undefined {
  if (!editor.allows('anchors') || editor.detail.value) return undefined;
  for (const element of editor.selection.value) {
    if (!editor.shapeOf(element)?.scale || (isGroup(element) && claimedIn(editor, element).length > 0))
      return undefined;
  }
  return boundsOfAll(editor, editor.selection.value);
}

export const anchorAt = (editor: Editor, hit: Hit | undefined): Anchor | undefined =>
  hit?.part?.kind === 'anchor' ? anchorsOf(editor)[Number(hit.part.index)] : undefined;

/** Anchors and the scale box are drawn over everything, so this comes before all other extensions. */
export const handles: Extension = {
  modes: [moveAnchor, scale],
  hitTest(_, target, editor) {
    const [element] = editor.selection.value;
    const [kind, index] = target?.getAttribute('data-ink-handle')?.split(' ') ?? [];
    return element && kind ? { element, part: { kind, index: Number(index) } } : undefined;
  },
  onPointerDown(pointer, editor) {
    const { hit } = pointer;
    const anchor = anchorAt(editor, hit);
    const side = hit?.part?.kind === 'scale' ? SCALE_HANDLES[Number(hit.part.index)] : undefined;
    const box = side && scaleBoxOf(editor);
    if (hit && anchor) editor.enter(moveAnchor, { element: hit.element, anchor, pointer });
    else if (box) editor.enter(scale, { box, side, pointer });
    return Boolean(anchor ?? box);
  },
};
