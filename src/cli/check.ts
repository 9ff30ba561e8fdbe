import type { NodeType } from '../../audio/define-node.ts';
import type { FaultReport } from '../../graph/fault.ts';
import type { Call } from './arguments.ts';
import { FAULTY_PATCH, UsageError, WRONG_CALL } from './failure.ts';
import { formatFault, readPatchFile } from './read-file.ts';

export async function check({ files, flags }: Call, types: readonly NodeType[]): Promise<number> {
  const found: (FaultReport & { file: string })[] = [];
  let status = 0;
  for (const file of files) {
    try {
      for (const fault of (await readPatchFile(file, types)).faults) found.push({ file, ...fault });
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      console.error(`inkpatch: ${error.message}`);
      status = WRONG_CALL;
    }
  }
  if (flags.json) console.log(JSON.stringify(found, undefined, 2));
  else for (const fault of found) console.log(formatFault(fault.file, fault));
  return status || (found.length > 0 ? FAULTY_PATCH : 0);
}
