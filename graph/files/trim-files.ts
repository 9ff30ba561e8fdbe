import { append } from '../../common/collections.ts';
import type { DataFile, ParamValues } from '../node-spec.ts';
import type { Patch } from '../patch.ts';
import { type Asset, assetOfBytes } from './asset.ts';
import { assetBytes } from './asset-bytes.ts';
import { dataFileParams } from './data-files.ts';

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
