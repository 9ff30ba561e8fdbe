import type { SvgDocument } from '../svg/document.ts';
import { childElements } from '../svg/tree.ts';
import { kindOf, PLAYGROUND_KINDS } from './playground-kinds.ts';

/** A file on its way in, already decompressed. */
export interface IncomingFile {
  /** Its first kilobyte as text, which is enough to tell a format by its signature. */
  readonly start: string;
  bytes(): Uint8Array<ArrayBuffer>;
  /**
   * The file parsed as markup. Every call gives the same document.
   * @throws {SvgError} if it is malformed or over a limit.
   */
  markup(): SvgDocument;
}

/** Turns another program's file into a patch. */
export interface Importer {
  /** The format, as the file picker names it. */
  readonly name: string;
  /** With their dots. They only filter the file picker: a file is recognised by its content. */
  readonly extensions: readonly string[];
  recognizes(file: IncomingFile): boolean;
  /**
   * If its code is large it fetches that with `import()`, so that pages which never meet the format do not pay for it.
   * @throws {SvgError} that says what is wrong with the file.
   */
  convert(file: IncomingFile): Promise<SvgDocument>;
}

/** The first to recognise a file converts it. Those that call `markup`, which can throw, come last. */
export const IMPORTERS: readonly Importer[] = [
  {
    name: 'Blazor.WebAudio playground patch',
    extensions: ['.svg'],
    recognizes: (file) =>
      childElements(file.markup().root).some((element) =>
        PLAYGROUND_KINDS.some((kind) => kind === kindOf(element)),
      ),
    convert: async (file) => (await import('./playground.ts')).convertPlayground(file.markup()),
  },
];
