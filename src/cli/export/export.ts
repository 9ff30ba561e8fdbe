import { basename } from 'node:path';
import type { NodeType } from '../../../audio/define-node.ts';
import { ExportRefusal } from '../../../audio/export/refusal.ts';
import { TARGETS } from '../../../audio/export/target.ts';
import { embeddedSamples } from '../../../audio/render/render-file.ts';
import type { FaultReport } from '../../../graph/fault.ts';
import { titleOf } from '../../../graph/files/title.ts';
import { type Call, wholeNumber } from '../arguments.ts';
import { FAULTY_PATCH, UsageError } from '../failure.ts';
import { formatFault, readPatchFile } from '../read-file.ts';
import { ExportFolder } from './folder.ts';

const MOST_RATES = 16;

function ratesIn(list: string): number[] {
  const rates = new Set(list.split(',').map((rate) => wholeNumber('rate', rate, 8000, 192_000)));
  if (rates.size > MOST_RATES) throw new UsageError(`--rate takes at most ${MOST_RATES} rates.`);
  return [...rates].sort((a, b) => a - b);
}

export async function exportCommand(
  { files: [file = ''], flags: { to, output, rate, soundfont } }: Call,
  types: readonly NodeType[],
): Promise<number> {
  const target = TARGETS.find((name) => name === to);
  if (!target) throw new UsageError(`export needs --to module, c or plugin${to ? `, not "${to}"` : ''}.`);
  if (!output || output === '-') throw new UsageError('export needs -o DIR, a folder.');
  const rates = rate === undefined ? undefined : ratesIn(rate);
  const folder = await ExportFolder.open(output);

  const refuse = (faults: readonly FaultReport[]): number => {
    for (const fault of faults) console.error(formatFault(file, fault));
    return FAULTY_PATCH;
  };
  const reading = await readPatchFile(file, types, soundfont);
  if (!reading.patch || reading.faults.length > 0) return refuse(reading.faults);

  const { exportPatch } = await import('../../../audio/export/export-patch.ts');
  try {
    const exported = await exportPatch(reading.patch, {
      target,
      rates,
      title: titleOf(reading.patch.document, file === '-' ? 'patch' : basename(file)),
      services: embeddedSamples(reading),
      earlierParameters: folder.parameterOrder,
    });
    await folder.write(exported);
    return 0;
  } catch (error) {
    if (error instanceof ExportRefusal) return refuse(error.faults);
    throw error;
  }
}
