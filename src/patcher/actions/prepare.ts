import type { NodeType } from '../../../audio/define-node.ts';
import { repairIds } from '../../../graph/edits/wiring.ts';
import type { AssetStore } from '../../../graph/files/asset-store.ts';
import { readPatch } from '../../../graph/read-patch.ts';
import type { SvgDocument } from '../../../graph/svg/document.ts';
import { erasePicture, isDrawnByUs } from '../../face/saved-body.ts';
import { placeLooseNodes } from './tidy.ts';

/**
 * Readies a document that was just read: embedded files move to the store, saved pictures are erased (a node
 * stays where its picture was), and every node gets an id and a position. Returns a sentence about duplicate
 * ids, if it had to mend any.
 * @throws {SvgError} if the patch is in a newer format or over a limit.
 */
export function prepare(
  document: SvgDocument,
  types: readonly NodeType[],
  assets: AssetStore,
): string | undefined {
  const patch = readPatch(document, types);
  const duplicates = [...patch.nodes.values()].filter((node) => node.id && patch.node(node.id) !== node);
  assets.lift(document);
  document.transact((transaction) => repairIds(transaction, patch));
  patch.dispose();
  document.transact((transaction) => {
    for (const node of patch.nodes.values()) if (isDrawnByUs(node)) erasePicture(transaction, node.element);
    placeLooseNodes(transaction, patch);
  });

  const mended = duplicates
    .slice(0, 3)
    .map(({ id, element }) => `"${id}" on line ${element.position?.line} is now "${element.attributes.id}"`);
  const more = duplicates.length > mended.length ? `, and ${duplicates.length - mended.length} more` : '';
  return mended.length > 0 ? `Duplicate id: ${mended.join(', ')}${more}.` : undefined;
}
