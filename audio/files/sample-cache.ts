import type { Asset } from '../../graph/files/asset.ts';
import type { AssetStore } from '../../graph/files/asset-store.ts';
import { decodeAiff } from './aiff.ts';
import type { Samples } from './pcm.ts';
import { decodeWav } from './wav.ts';

type Buffer = Pick<AudioBuffer, 'sampleRate' | 'numberOfChannels' | 'getChannelData'>;

/** An audio context's `decodeAudioData`. */
export type Decoder = (bytes: ArrayBuffer) => Promise<Buffer>;

export const samplesOf = (buffer: Buffer): Samples => ({
  sampleRate: buffer.sampleRate,
  channels: Array.from({ length: buffer.numberOfChannels }, (_, channel) => buffer.getChannelData(channel)),
});

/** Decodes each embedded file once, and holds the result for as long as the store holds the file. */
export class SampleCache {
  readonly #assets: AssetStore;
  readonly #decoder: Decoder;
  readonly #decoded = new WeakMap<Asset, Promise<Samples>>();

  constructor(assets: AssetStore, decoder: Decoder) {
    this.#assets = assets;
    this.#decoder = decoder;
  }

  /** Rejects with a message for the node's face, which names the file. */
  load(id: string): Promise<Samples> {
    const asset = this.#assets.get(id);
    if (!asset) return Promise.reject(new Error(`The file "${id}" is missing from the patch, or damaged.`));
    const samples = this.#decoded.get(asset) ?? this.#decode(asset);
    this.#decoded.set(asset, samples);
    return samples;
  }

  async #decode({ blob, name }: Asset): Promise<Samples> {
    const bytes = await blob.arrayBuffer();
    try {
      return decodeWav(bytes) ?? decodeAiff(bytes) ?? samplesOf(await this.#decoder(bytes));
    } catch (cause) {
      throw new Error(`"${name}" cannot be decoded as audio.`, { cause });
    }
  }
}
