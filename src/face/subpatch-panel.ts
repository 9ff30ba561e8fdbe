import { panelBox } from '../../graph/artwork/pose.ts';
import type { PatchNode } from '../../graph/node.ts';
import { contentsOf } from '../../graph/patch.ts';
import { SvgDocument } from '../../graph/svg/document.ts';
import { type Box, inflate } from '../../graph/svg/geometry.ts';

const boxes = new WeakMap<PatchNode, Box | undefined>();

/** A face is measured with no document at hand, so a `<use>` adds nothing to a panel's size. */
const NO_DOCUMENT = new SvgDocument();

/** The box of a subpatch's panel among its contents, if it has one to show as its face. */
export function subpatchPanel(node: PatchNode): Box | undefined {
  if (!boxes.has(node)) {
    const contents = node.type?.role === 'subpatch' && contentsOf(node.element);
    const box = contents ? panelBox(NO_DOCUMENT, contents) : undefined;
    boxes.set(
      node,
      box?.width && box.height ? inflate(box, Math.max(box.width, box.height) / 100) : undefined,
    );
  }
  return boxes.get(node);
}
