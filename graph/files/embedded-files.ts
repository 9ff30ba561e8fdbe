import { groupBy } from '../../common/collections.ts';
import { PARAM } from '../format.ts';
import type { Transaction } from '../svg/transaction.ts';
import { createElement, type SvgElement, textContent, walk } from '../svg/tree.ts';
import { type Asset, decodeAsset } from './asset.ts';

/**
 * Visits each `data-param-` attribute without asking its node's type, so that a node of a missing type keeps
 * its file too.
 */
export function forEachParam(
  top: SvgElement,
  visit: (value: string, attribute: string, element: SvgElement) => void,
): void {
  walk(top, (element) => {
    for (const [attribute, value] of Object.entries(element.attributes)) {
      if (attribute.startsWith(PARAM)) visit(value.trim(), attribute, element);
    }
  });
}

/** A list of clips has the id of each one's file between its colon and its semicolon. */
const LISTED_ID = /(?<=:\s{0,80})[^\s:;]+(?=\s*(?:;|$))/g;
const isListOfClips = (value: string): boolean => /^at\s/.test(value);

/** The words of a parameter that may be the ids of files. */
export const idsIn = (value: string): string[] =>
  isListOfClips(value) ? (value.match(LISTED_ID) ?? []) : [value];

/** Takes out each whole file. One with a piece missing or damaged stays where it is. */
export function liftFiles(top: SvgElement, transaction: Transaction): Asset[] {
  const elements: SvgElement[] = [];
  walk(top, (element) => {
    if (element.attributes['data-elementtype'] === 'file') elements.push(element);
  });

  const byStatedId = new Map<string, Asset>();
  for (const [id, pieces] of groupBy(elements, ({ attributes }) => attributes['data-file'])) {
    const asset = id && assemble(pieces, id);
    if (!asset) continue;
    byStatedId.set(id, asset);
    for (const piece of pieces.toReversed()) transaction.remove(piece);
  }

  // The ids that a patch states are replaced by hashes of the content, so that a pasted patch cannot replace
  // another's sample.
  forEachParam(top, (value, attribute, element) => {
    if (byStatedId.size === 0 || !idsIn(value).some((id) => byStatedId.has(id))) return;
    const renamed = (id: string): string => byStatedId.get(id)?.id ?? id;
    transaction.set(element, {
      [attribute]: isListOfClips(value) ? value.replace(LISTED_ID, renamed) : renamed(value),
    });
  });
  return [...byStatedId.values()];
}

function assemble(elements: readonly SvgElement[], id: string): Asset | undefined {
  const stated = elements[0]?.attributes ?? {};
  const count = Number(stated['data-pieces'] ?? 1);
  const byNumber = new Map(
    elements.map((element) => [Number(element.attributes['data-piece'] ?? 1), element]),
  );
  const pieces: string[] = [];
  while (pieces.length < count) {
    const element = byNumber.get(pieces.length + 1);
    if (!element) return undefined;
    pieces.push(textContent(element));
  }
  if (pieces.length !== byNumber.size) return undefined;
  return decodeAsset(pieces, stated['data-name'] ?? id, stated['data-type'] ?? '');
}

/** Editors and optimisers drop SVG elements that draw nothing, and keep those of another namespace. */
export function embedFile(
  { id, name, blob, pieces }: Asset,
  root: SvgElement,
  transaction: Transaction,
): void {
  pieces.forEach((piece, index) => {
    const attributes = {
      'xmlns:inkpatch': 'urn:inkpatch',
      'data-elementtype': 'file',
      'data-file': id,
      'data-name': name,
      'data-type': blob.type || undefined,
      'data-piece': index + 1,
      'data-pieces': pieces.length,
    };
    transaction.insert(root, createElement('inkpatch:file', attributes, [piece]));
  });
}
