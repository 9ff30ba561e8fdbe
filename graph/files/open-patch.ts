import { type FaultReport, reportFault } from '../fault.ts';
import { isLinkedShape } from '../format.ts';
import type { NodeSpec } from '../node-spec.ts';
import type { Patch } from '../patch.ts';
import { readPatch } from '../read-patch.ts';
import type { SvgDocument } from '../svg/document.ts';
import { localName, type SvgElement, walk } from '../svg/tree.ts';
import type { Assets } from './asset-store.ts';
import type { Importer } from './importers.ts';
import { type DocumentSource, readDocument, refuseNonPatch } from './read-document.ts';

export interface OpenedPatch<Type extends NodeSpec> {
  readonly patch: Patch<Type>;
  readonly assets: Assets;
  /** In the order of the file. */
  readonly faults: readonly FaultReport[];
}

function hasElement({ top }: SvgDocument, matches: (element: SvgElement) => boolean): boolean {
  let isFound = false;
  walk(top, (element) => {
    isFound ||= matches(element);
  });
  return isFound;
}

const mayEmbed = (element: SvgElement): boolean =>
  localName(element) === 'image' || element.attributes['data-elementtype'] === 'file';

/** The store is large, with its hash function, so it is fetched only for a document that embeds something. */
async function liftAssets(document: SvgDocument): Promise<Assets> {
  if (!hasElement(document, mayEmbed))
    return { get: () => undefined, bytesOf: () => new Uint8Array(), embed() {} };
  const assets = new (await import('./asset-store.ts')).AssetStore();
  assets.lift(document);
  return assets;
}

/**
 * Reads a file for playing. `types` may be a function that fetches those which the document uses.
 * @throws {SvgError} if it is malformed, not a patch, in a newer format or over a limit.
 */
export async function openPatch<Type extends NodeSpec>(
  source: DocumentSource,
  types: readonly Type[] | ((document: SvgDocument) => Promise<readonly Type[]>),
  importers?: readonly Importer[],
): Promise<OpenedPatch<Type>> {
  const document = await readDocument(source, importers);
  refuseNonPatch(document);
  const assets = await liftAssets(document);
  const patch = readPatch(document, typeof types === 'function' ? await types(document) : types);
  const takesFiles = [...patch.nodes.values()].some(({ spec }) =>
    Object.values(spec.params).some((param) => 'file' in param || 'files' in param),
  );
  const inFiles = takesFiles ? (await import('./file-faults.ts')).fileFaults(patch, assets) : [];
  const inPanel = hasElement(document, isLinkedShape)
    ? (await import('../artwork/panel.ts')).panelFaults(patch)
    : [];
  const faults = [...patch.faults, ...inPanel, ...inFiles].map(reportFault).sort((a, b) => a.line - b.line);
  return { patch, assets, faults };
}
