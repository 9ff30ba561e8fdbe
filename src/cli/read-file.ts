import { createReadStream } from 'node:fs';
import type { NodeType } from '../../audio/define-node.ts';
import type { FaultReport } from '../../graph/fault.ts';
import { type OpenedPatch, openPatch } from '../../graph/files/open-patch.ts';
import { SvgError } from '../../graph/svg/errors.ts';
import { LIMITS } from '../../graph/svg/limits.ts';
import { reasonOf, UsageError } from './failure.ts';

/** With no patch, the one fault says why there is none. */
export type Reading =
  OpenedPatch<NodeType> | { readonly patch?: never; readonly faults: readonly FaultReport[] };

export const formatFault = (file: string, { line, column, message }: FaultReport): string =>
  `${file}:${line}:${column}: ${message}`;

/** Reads just past the limit and no further, which is enough for a refusal. */
async function readBytes(file: string): Promise<Blob> {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  try {
    for await (const part of file === '-'
      ? process.stdin
      : createReadStream(file, { highWaterMark: 2 ** 22 })) {
      parts.push(part);
      size += part.length;
      if (size > LIMITS.bytes) break;
    }
  } catch (error) {
    throw new UsageError(`Cannot read ${file}: ${reasonOf(error)}.`);
  }
  return new Blob(parts);
}

export async function readPatchFile(file: string, types: readonly NodeType[]): Promise<Reading> {
  try {
    return await openPatch(await readBytes(file), types);
  } catch (error) {
    if (!(error instanceof SvgError)) throw error;
    return { faults: [{ line: error.line, column: error.column, message: error.reason }] };
  }
}
