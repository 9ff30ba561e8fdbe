// Embedded files that are not sound, such as scales and SoundFonts, which a node type reads for itself.
import type { DataFile, NodeSpec, Param } from '../node-spec.ts';
import type { Assets } from './asset-store.ts';

export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export const dataFileOf = (param: Param): DataFile | undefined =>
  'file' in param && typeof param.file === 'object' ? param.file : undefined;

export const dataFileParams = ({ params }: NodeSpec): [name: string, kind: DataFile][] =>
  Object.entries(params).flatMap(([name, param]) => {
    const kind = dataFileOf(param);
    return kind ? [[name, kind] as const] : [];
  });

/**
 * The file that a parameter names. A value of several lines is a text file that was typed in its place.
 * @throws {Error} if the patch does not have it.
 */
export function findDataFile(value: string, assets?: Assets): NamedBytes {
  if (value.includes('\n')) return { name: 'its text', bytes: new TextEncoder().encode(value) };
  const asset = assets?.get(value);
  if (!assets || !asset) throw new Error(`the file "${value}" is missing from the patch, or damaged`);
  return { name: `"${asset.name}"`, bytes: assets.bytesOf(asset) };
}
