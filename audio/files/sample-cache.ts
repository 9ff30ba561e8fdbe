import type { Asset } from '../../graph/files/asset.ts';
import type { AssetStore } from '../../graph/files/asset-store.ts';
import { decodeAiff } from './aiff.ts';
import type { Samples } from './pcm.ts';
import { decodeWav } from './wav.ts';

/** Reads a compressed file. It may use the context's own decoder. */
export type Decoder = (bytes: ArrayBuffer, context: BaseAudioContext) => Promise<Samples>;

export const samplesOf = (buffer: AudioBuffer): Samples => ({
  sampleRate: buffer.sampleRate,
  channels: Array.from({ length: buffer.numberOfChannels }, (_, channel) => buffer.getChannelData(channel)),
});

export const decodeInContext: Decoder = async (bytes, context) =>
  samplesOf(await context.decodeAudioData(bytes));

/** Decodes each embedded file once, and holds the result for as long as the store holds the file. */
export class SampleCache {
  readonly #assets: AssetStore;
  readonly #decoder: Decoder;
  readonly #decoded = new WeakMap<Asset, Promise<Samples>>();

  constructor(assets: AssetStore, decoder: Decoder = decodeInContext) {
    this.#assets = assets;
    this.#decoder = decoder;
  }

  /** Rejects with a message for the node's face, which names the file. */
  load(id: string, context: BaseAudioContext): Promise<Samples> {
    const asset = this.#assets.get(id);
    if (!asset) return Promise.reject(new Error(`The file "${id}" is missing from the patch, or damaged.`));
    const samples = this.#decoded.get(asset) ?? this.#decode(asset, context);
    this.#decoded.set(asset, samples);
    return samples;
  }

  async #decode({ blob, name }: Asset, context: BaseAudioContext): Promise<Samples> {
    const bytes = await blob.arrayBuffer();
    try {
      return decodeWav(bytes) ?? decodeAiff(bytes) ?? (await this.#decoder(bytes, context));
    } catch (cause) {
      throw new Error(`"${name}" cannot be decoded as audio.`, { cause });
    }
  }
}
