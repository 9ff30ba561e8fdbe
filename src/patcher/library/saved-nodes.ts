// Between a node of the open patch and a file that holds it alone.

import { ID_ATTRIBUTES } from '../../../graph/edits/import-subpatch.ts';
import { readDocument, refuseNonPatch } from '../../../graph/files/read-document.ts';
import { EMPTY_PATCH, EXPOSE, SCENE } from '../../../graph/format.ts';
import { typeNamesIn } from '../../../graph/node.ts';
import { readPatch } from '../../../graph/read-patch.ts';
import { renameIds } from '../../../graph/svg/edits/references.ts';
import { transplant } from '../../../graph/svg/edits/transplant.ts';
import { SvgError } from '../../../graph/svg/errors.ts';
import { parseSvg } from '../../../graph/svg/parse.ts';
import { serializeSvg } from '../../../graph/svg/serialize.ts';
import { type SvgElement, walk } from '../../../graph/svg/tree.ts';
import type { Node } from '../../face/measure.ts';
import { prepare } from '../actions/prepare.ts';
import type { Workbench } from '../workbench.ts';
import type { SavedNode } from './library.ts';

/** Marks a saved node in its file, and holds its name. */
export const PRESET = 'data-preset';

/** Nodes of one kind can take each other's settings: those of a type, and subpatches with the same knobs. */
export const kindOf = ({ spec }: Node): string =>
  spec.role === 'subpatch' ? [spec.type, ...Object.keys(spec.params).sort()].join(' ') : spec.type;

/** The nodes that a file offers: those that were saved by name, or else its subpatches. */
export async function nodesInFile(bench: Workbench, source: string | Blob): Promise<[Node, ...Node[]]> {
  const document = await readDocument(source);
  refuseNonPatch(document);
  await bench.typeLoader.load(typeNamesIn(document));
  const types = [...bench.patch.types.values()];
  prepare(document, types, bench.assets);
  const patch = readPatch(document, types);
  patch.dispose();
  const nodes = patch.nodesIn(undefined);
  const named = nodes.filter(({ attributes }) => PRESET in attributes);
  const [first, ...rest] = named.length > 0 ? named : nodes.filter(({ spec }) => spec.role === 'subpatch');
  if (!first) throw new SvgError('It holds no subpatch and no preset.');
  return [first, ...rest];
}

export function toSavedNode({ assets }: Workbench, node: Node, name: string): SavedNode {
  const file = parseSvg(EMPTY_PATCH);
  const copy = transplant(node.element, file.root);
  // These only mean something in the patch around the node.
  const local = Object.keys(copy.attributes).filter((key) => key.startsWith(EXPOSE) || key.startsWith(SCENE));
  file.transact((transaction) => {
    transaction.insert(file.root, copy);
    transaction.set(copy, {
      ...Object.fromEntries(local.map((key) => [key, undefined])),
      'data-label': name,
      [PRESET]: name,
    });
  });
  assets.embed(file);
  return { name, kind: kindOf(node), title: node.spec.title, text: serializeSvg(file) };
}

/** A copy for the open patch, with ids that it does not have yet. */
export function copyForPatch({ editor }: Workbench, { element }: Node): SvgElement {
  const freshId = editor.document.idMaker();
  const ids = new Map<string, string>();
  walk(element, ({ attributes: { id } }) => {
    if (id && !ids.has(id)) ids.set(id, freshId(id));
  });
  const scratch = parseSvg(EMPTY_PATCH);
  const copy = transplant(element, scratch.root);
  scratch.transact((transaction) => {
    transaction.insert(scratch.root, copy);
    transaction.set(copy, { [PRESET]: undefined });
    renameIds(transaction, scratch.root, ids, ID_ATTRIBUTES);
  });
  return transplant(copy, editor.container());
}
