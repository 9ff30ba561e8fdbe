import { messageOf } from '../../common/errors.ts';
import type { Fault } from '../fault.ts';
import { describeNode } from '../node.ts';
import type { DataFile } from '../node-spec.ts';
import type { Patch } from '../patch.ts';
import type { Assets } from './asset-store.ts';
import { dataFileParams, findDataFile, type NamedBytes } from './data-files.ts';

/** @throws {Error} that names the file, and says what is wrong with it. */
export function checkDataFile({ read }: DataFile, { name, bytes }: NamedBytes): Uint8Array {
  try {
    read?.(bytes);
    return bytes;
  } catch (cause) {
    throw new Error(`${name} cannot be used: ${messageOf(cause)}`, { cause });
  }
}

export function dataFileFaults({ nodes }: Pick<Patch, 'nodes'>, assets: Assets): Fault[] {
  return [...nodes.values()].flatMap(({ element, spec, params }) =>
    dataFileParams(spec).flatMap(([name, kind]) => {
      try {
        if (params[name]) checkDataFile(kind, findDataFile(String(params[name]), assets));
        return [];
      } catch (error) {
        return [{ element, message: `${describeNode(element)}: ${messageOf(error)}` }];
      }
    }),
  );
}
