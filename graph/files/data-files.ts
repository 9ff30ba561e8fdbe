// Embedded files that are not sound, such as scales and SoundFonts, which a node type reads for itself.
import { append } from '../../common/collections.ts';
import { messageOf } from '../../common/errors.ts';
import type { Fault } from '../fault.ts';
import { describeNode } from '../node.ts';
import type { DataFile, NodeSpec, Param, ParamValues } from '../node-spec.ts';
import type { Patch } from '../patch.ts';
import { type Asset, assetBytes, assetOfBytes } from './asset.ts';
import type { AssetStore } from './asset-store.ts';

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
export function findDataFile(value: string, assets?: AssetStore): NamedBytes {
  if (value.includes('\n')) return { name: 'its text', bytes: new TextEncoder().encode(value) };
  const asset = assets?.get(value);
  if (!asset) throw new Error(`the file "${value}" is missing from the patch, or damaged`);
  return { name: `"${asset.name}"`, bytes: assetBytes(asset) };
}

/** @throws {Error} that names the file, and says what is wrong with it. */
export function checkDataFile({ read }: DataFile, { name, bytes }: NamedBytes): Uint8Array {
  try {
    read?.(bytes);
    return bytes;
  } catch (cause) {
    throw new Error(`${name} cannot be used: ${messageOf(cause)}`, { cause });
  }
}

export function dataFileFaults({ nodes }: Pick<Patch, 'nodes'>, assets: AssetStore): Fault[] {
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

/** For saving: gives what cuts a file down to the parts that the patch uses. One that cannot be read is kept whole. */
export function fileTrimmer({ nodes }: Pick<Patch, 'nodes'>): (asset: Asset) => Asset {
  const users = new Map<string, { kind: DataFile; params: ParamValues }[]>();
  for (const { spec, params } of nodes.values())
    for (const [name, kind] of dataFileParams(spec))
      append(users, String(params[name]).trim(), { kind, params });
  return (asset) => {
    const own = users.get(asset.id) ?? [];
    const trim = own[0]?.kind.trim;
    if (!trim || own.some(({ kind }) => kind.trim !== trim)) return asset;
    try {
      const bytes = trim(
        assetBytes(asset),
        own.map(({ params }) => params),
      );
      return bytes ? { ...assetOfBytes(bytes, asset.name), id: asset.id } : asset;
    } catch {
      return asset;
    }
  };
}
