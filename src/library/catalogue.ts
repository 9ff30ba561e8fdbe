// The instruments and effects that come with Inkpatch. Import this on demand. Each patch is fetched when it is read.
import { files, type LibraryFile } from 'virtual:library';
import { ID_ATTRIBUTES } from '../../graph/edits/import-subpatch.ts';
import { renameIds } from '../../graph/svg/edits/references.ts';
import { transplant } from '../../graph/svg/edits/transplant.ts';
import { parseSvg } from '../../graph/svg/parse.ts';
import { childElements, type SvgElement, walk } from '../../graph/svg/tree.ts';

export type { LibraryFile };

export const catalogue: readonly LibraryFile[] = files;

/** What plays a General MIDI program, counted from 0. An unknown one gets the first, as on a synthesiser. */
export function instrumentFor(program: number, isDrums: boolean): LibraryFile {
  const players = catalogue.filter(({ role }) => (role === 'kit') === isDrums);
  const playerOf = (number: number): LibraryFile | undefined =>
    players.find(({ programs }) => programs.includes(number));
  const found = playerOf(program) ?? playerOf(0);
  if (!found) throw new Error(`The library has no ${isDrums ? 'drum kit' : 'instrument'}.`);
  return found;
}

/** A file's subpatch, with no place, to put into any patch. It has this id, and the ids inside it start with it. */
export async function readSubpatch(file: LibraryFile, id: string): Promise<SvgElement> {
  const document = parseSvg(await file.read());
  const subpatch = childElements(document.root).find(
    ({ attributes }) => attributes['data-nodetype'] === 'subpatch',
  );
  if (!subpatch) throw new Error(`"${file.name}" holds no subpatch.`);
  const ids = new Map<string, string>();
  walk(subpatch, (element) => {
    const old = element.attributes.id;
    if (old) ids.set(old, element === subpatch ? id : `${id}-${old}`);
  });
  document.transact((transaction) => {
    renameIds(transaction, subpatch, ids, ID_ATTRIBUTES);
    transaction.set(subpatch, { transform: undefined });
  });
  return transplant(subpatch, document.root);
}
