import type { NodeType } from '../../audio/define-node.ts';
import { loadTypesOf } from '../../audio/nodes/load.ts';
import { type OpenedPatch, openPatch } from '../../graph/files/open-patch.ts';
import type { DocumentSource } from '../../graph/files/read-document.ts';

/** Reads a file, and fetches the node types that it uses. It takes none of the engine. */
export const openWithTypes = (
  source: DocumentSource,
  nodes?: readonly NodeType[],
): Promise<OpenedPatch<NodeType>> => openPatch(source, (document) => loadTypesOf(document, nodes));
