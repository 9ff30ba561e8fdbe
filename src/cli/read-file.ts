import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import type { NodeType } from '../../audio/define-node.ts';
import type { FaultReport } from '../../graph/fault.ts';
import { type OpenedPatch, openPatch } from '../../graph/files/open-patch.ts';
import { SvgError } from '../../graph/svg/errors.ts';
import { LIMITS } from '../../graph/svg/limits.ts';
import { allImporters } from '../import/importers.ts';
import { reasonOf, UsageError } from './failure.ts';

/** With no patch, the one fault says why there is none. */
export type Reading =
  OpenedPatch<NodeType> | { readonly patch?: never; readonly faults: readonly FaultReport[] };

const LARGEST_SOUNDFONT = 2 ** 31;

export const formatFault = (file: string, { line, column, message }: FaultReport): string =>
  `${file}:${line}:${column}: ${message}`;

/** Reads just past the limit and no further, which is enough for a refusal. */
async function readBytes(file: string, limit: number = LIMITS.bytes): Promise<Blob> {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  try {
    for await (const part of file === '-'
      ? process.stdin
      : createReadStream(file, { highWaterMark: 2 ** 22 })) {
      parts.push(part);
      size += part.length;
      if (size > limit) break;
    }
  } catch (error) {
    throw new UsageError(`Cannot read ${file}: ${reasonOf(error)}.`);
  }
  return new Blob(parts);
}

export const warningsFor =
  (file: string) =>
  (text: string): void =>
    console.error(`${file}: warning: ${text}`);

/** A MIDI file or a NoiseCraft patch is converted on its way in. */
export async function readPatchFile(
  file: string,
  types: readonly NodeType[],
  fontPath?: string,
): Promise<Reading> {
  const soundfont =
    fontPath === undefined
      ? undefined
      : new File([await readBytes(fontPath, LARGEST_SOUNDFONT)], basename(fontPath));
  try {
    return await openPatch(
      await readBytes(file),
      types,
      allImporters({ warn: warningsFor(file), soundfont }),
    );
  } catch (error) {
    if (!(error instanceof SvgError)) throw error;
    return { faults: [{ line: error.line, column: error.column, message: error.reason }] };
  }
}
