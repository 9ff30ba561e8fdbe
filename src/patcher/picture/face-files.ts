import { type Signal, signal } from '@preact/signals';
import type { Services } from '../../../audio/host.ts';
import { messageOf } from '../../../common/errors.ts';
import type { Asset } from '../../../graph/files/asset.ts';
import type { AssetStore } from '../../../graph/files/asset-store.ts';
import type { FaceFile, FaceFiles } from '../../face/files.ts';

export function createFaceFiles(assets: AssetStore, services: Services): FaceFiles {
  const files = new WeakMap<Asset, Signal<FaceFile>>();

  function decode(asset: Asset): Signal<FaceFile> {
    const { id, name } = asset;
    const file = signal<FaceFile>({ name });
    files.set(asset, file);
    // An offline context decodes as well as any, and needs no Play. Node has none, and reads PCM without.
    const context = globalThis.OfflineAudioContext && new OfflineAudioContext(1, 1, 48_000);
    void services
      .loadAudio?.(id, context)
      .then(
        ({ channels, sampleRate }) => ({ samples: channels[0], sampleRate }),
        (error) => ({ problem: messageOf(error) }),
      )
      .then((result) => {
        file.value = { name, ...result };
      });
    return file;
  }

  return (id) => {
    const asset = assets.get(id);
    return asset && (files.get(asset) ?? decode(asset)).value;
  };
}
