import { basename, extname } from 'node:path';
import type { NodeType } from '../../audio/define-node.ts';
import type { OpenedPatch } from '../../graph/files/open-patch.ts';
import { titleOf } from '../../graph/files/title.ts';
import { writeSong } from '../../graph/midi/write-song.ts';
import { declareUtf8 } from '../../graph/svg/text/encoding.ts';
import type { Call } from './arguments.ts';
import { FAULTY_PATCH, UsageError } from './failure.ts';
import { formatFault, readPatchFile, warningsFor } from './read-file.ts';
import { checkOutput, writeWhole } from './write-file.ts';

/** The file as the app would save it, with every node placed and drawn. */
async function asSaved(
  { patch, assets }: OpenedPatch<NodeType>,
  types: readonly NodeType[],
): Promise<Uint8Array> {
  const { createPatcher } = await import('../patcher/create-patcher.ts');
  const patcher = createPatcher({ nodes: types });
  assets.embed(patch.document);
  patcher.load(patch.document);
  return new TextEncoder().encode(declareUtf8(patcher.text()));
}

export async function convert(
  { files: [file = ''], flags }: Call,
  types: readonly NodeType[],
): Promise<number> {
  const { output = '' } = flags;
  const kind = extname(output).toLowerCase();
  if (!['.svg', '.mid', '.midi'].includes(kind))
    throw new UsageError('convert needs -o OUT.svg or -o OUT.mid.');
  await checkOutput(output, file);
  const reading = await readPatchFile(file, types, flags.soundfont);
  for (const fault of reading.faults) console.error(formatFault(file, fault));
  if (!reading.patch || reading.faults.length > 0) return FAULTY_PATCH;

  const { patch } = reading;
  const title = titleOf(patch.document, basename(file === '-' ? output : file));
  await writeWhole(output, [
    kind === '.svg' ? await asSaved(reading, types) : writeSong(patch, title, warningsFor(file)),
  ]);
  return 0;
}
