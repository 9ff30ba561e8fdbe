import { type Signal, signal } from '@preact/signals';
import type { Services } from '../../../audio/host.ts';
import { messageOf } from '../../../common/errors.ts';
import type { Asset } from '../../../graph/files/asset.ts';
import type { AssetStore } from '../../../graph/files/asset-store.ts';
import { checkDataFile } from '../../../graph/files/check-data-files.ts';
import { findDataFile } from '../../../graph/files/data-files.ts';
import type { DataFile } from '../../../graph/node-spec.ts';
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

  function inspect({ id, name }: Asset, kind: DataFile): FaceFile {
    try {
      checkDataFile(kind, findDataFile(id, assets));
      return { name };
    } catch (error) {
      return { name, problem: messageOf(error) };
    }
  }

  return (id, kind) => {
    const asset = assets.get(id);
    if (asset && kind) return inspect(asset, kind);
    return asset && (files.get(asset) ?? decode(asset)).value;
  };
}
