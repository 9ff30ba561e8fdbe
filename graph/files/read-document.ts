import { isPatch } from '../format.ts';
import type { SvgDocument } from '../svg/document.ts';
import { SvgError } from '../svg/errors.ts';
import { LIMITS, limitError } from '../svg/limits.ts';
import { parseSvg } from '../svg/parse.ts';
import { isElement, localName, textContent, walk } from '../svg/tree.ts';
import { IMPORTERS, type IncomingFile } from './importers.ts';

/** A file, compressed or not, or text: markup, a share link or a playground link. */
export type DocumentSource = string | Blob | ArrayBuffer | Uint8Array<ArrayBuffer>;

export const STRIPPED_PATCH =
  'This was an Inkpatch patch, but another program removed its data-* attributes, so only the picture is left. Go back to a copy from before that program saved it.';

/**
 * Reads a document in any of the forms that people bring. Another program's file becomes a patch.
 * @throws {SvgError} if it is malformed or over a limit.
 */
export async function readDocument(source: DocumentSource, importers = IMPORTERS): Promise<SvgDocument> {
  const file = incomingFile(await unpack(source));
  const importer = importers.find(({ recognizes }) => recognizes(file));
  if (importer) return importer.convert(file);
  const document = file.markup();
  if (!document.top.children.some(isElement)) throw new SvgError('This is not SVG: it has no elements.');
  return document;
}

function incomingFile(content: string | ArrayBuffer): IncomingFile {
  const isText = typeof content === 'string';
  let document: SvgDocument | undefined;
  return {
    start: isText ? content.slice(0, 1024) : new TextDecoder().decode(content.slice(0, 1024)),
    bytes: () => (isText ? new TextEncoder().encode(content) : new Uint8Array(content)),
    markup() {
      document ??= parseSvg(content);
      return document;
    },
  };
}

async function unpack(source: DocumentSource): Promise<string | ArrayBuffer> {
  // Most files are plain markup, so the code for links and for gzip is fetched only for those.
  if (typeof source === 'string') {
    if (/^\s*</.test(source)) return source;
    const { fileInLink, isPatchLink } = await import('./links.ts');
    return isPatchLink(source) ? unpack(fileInLink(source)) : source;
  }
  const file = source instanceof Blob ? source : new Blob([source]);
  if (file.size > LIMITS.bytes) throw limitError('bytes');
  // The two bytes that every gzip file starts with.
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  if (first !== 0x1f || second !== 0x8b) return file.arrayBuffer();
  return (await (await import('./gzip.ts')).gunzip(file)).arrayBuffer();
}

/** Whether the document has the pictures of a saved patch and none of its nodes. */
export function isStrippedPatch({ root }: SvgDocument): boolean {
  let hasNodes = false;
  let hasPictures = false;
  walk(root, (element) => {
    const { attributes } = element;
    hasNodes ||= 'data-nodetype' in attributes;
    hasPictures ||= /(^|\s)ink-(node|face|cable)(\s|$)/.test(attributes.class ?? '');
    if (localName(element) === 'style' && !('data-inkpatch' in root.attributes)) {
      hasPictures ||= /\.ink-(node|face|cable)\b/.test(textContent(element));
    }
  });
  return hasPictures && !hasNodes;
}

/** @throws {SvgError} that says why, if the document holds no patch. */
export function refuseNonPatch(document: SvgDocument): void {
  if (isStrippedPatch(document)) throw new SvgError(STRIPPED_PATCH);
  if (!isPatch(document)) throw new SvgError('This is not a patch: it has no data-inkpatch and no nodes.');
}
