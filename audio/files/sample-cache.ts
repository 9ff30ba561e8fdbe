import type { Asset } from '../../graph/files/asset.ts';
import type { Assets } from '../../graph/files/asset-store.ts';
import type { DecodedAudio } from '../host.ts';

/** Decodes each embedded file once, and holds the result for as long as the store holds the file. */
export class SampleCache {
  readonly #assets: Assets;
  readonly #decoded = new WeakMap<Asset, Promise<DecodedAudio>>();

  constructor(assets: Assets) {
    this.#assets = assets;
  }

  /** Rejects with a message for the node's face, which names the file. */
  load(id: string): Promise<DecodedAudio> {
    const asset = this.#assets.get(id);
    if (!asset) return Promise.reject(new Error(`The file "${id}" is missing from the patch, or damaged.`));
    const samples = this.#decoded.get(asset) ?? decode(asset);
    this.#decoded.set(asset, samples);
    return samples;
  }
}

async function decode({ blob, name }: Asset): Promise<DecodedAudio> {
  const [{ decodeSound }, bytes] = await Promise.all([import('./decode-sound.ts'), blob.arrayBuffer()]);
  return decodeSound(bytes, name);
}
