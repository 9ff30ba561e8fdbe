import { IMPORTERS } from '../../../graph/files/importers.ts';
import { type DocumentSource, readDocument } from '../../../graph/files/read-document.ts';
import type { SvgDocument } from '../../../graph/svg/document.ts';
import { allImporters } from '../../import/importers.ts';

const SHOWN_WARNINGS = 6;

export const summaryOf = (warnings: readonly string[]): string =>
  [
    ...warnings.slice(0, SHOWN_WARNINGS),
    ...(warnings.length > SHOWN_WARNINGS
      ? [`"inkpatch check" lists ${warnings.length - SHOWN_WARNINGS} more.`]
      : []),
  ].join(' ');

/** Reads a document, which is imported if it was not SVG. */
export async function importDocument(
  source: DocumentSource,
  soundfont?: File,
): Promise<{ document: SvgDocument; isImported: boolean; warnings: string[] }> {
  const warnings: string[] = [];
  let isImported = false;
  const importers = allImporters({ warn: (text) => warnings.push(text), soundfont }).map(
    (importer): typeof importer => ({
      ...importer,
      convert(file) {
        isImported = !IMPORTERS.includes(importer);
        return importer.convert(file);
      },
    }),
  );
  return { document: await readDocument(source, importers), isImported, warnings };
}
