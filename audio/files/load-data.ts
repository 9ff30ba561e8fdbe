import type { CircuitNode } from '../../graph/circuit.ts';
import { checkDataFile } from '../../graph/files/check-data-files.ts';
import { dataFileParams, findDataFile } from '../../graph/files/data-files.ts';
import type { DecodedAudio, Services } from '../host.ts';

/** The files of a node that are not sound. They reach its recipe as a sound does, with no channels. */
export function loadData(
  { type, params }: CircuitNode,
  findFile: Services['findFile'] = findDataFile,
): DecodedAudio {
  const named = dataFileParams(type).filter(([name]) => params[name]);
  const data = Object.fromEntries(
    named.map(([name, kind]) => [name, checkDataFile(kind, findFile(String(params[name])))]),
  );
  return { sampleRate: 0, channels: [], data };
}
