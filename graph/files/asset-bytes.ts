import type { Asset } from './asset.ts';
import { fromBase64 } from './base64.ts';

const contents = new WeakMap<Asset, Uint8Array>();

/** With no waiting, and the same array each time. */
export function assetBytes(asset: Asset): Uint8Array {
  const known = contents.get(asset);
  if (known) return known;
  const bytes = new Uint8Array(asset.blob.size);
  let at = 0;
  for (const piece of asset.pieces) {
    const part = fromBase64(piece) ?? [];
    bytes.set(part, at);
    at += part.length;
  }
  contents.set(asset, bytes);
  return bytes;
}
