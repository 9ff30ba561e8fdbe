import { signal } from '@preact/signals';
import type { AssetStore } from '../../graph/files/asset-store.ts';
import { pictureHref, pictureIdIn } from '../../graph/files/embedded-pictures.ts';
import { readDocument } from '../../graph/files/read-document.ts';
import { serializeSvg } from '../../graph/svg/serialize.ts';
import type { Extension } from '../editor/index.ts';

/** Draws embedded pictures, and takes embedded files along through the clipboard. */
export function assetExtension(assets: AssetStore): Extension {
  const urls = new Map<string, string>();
  const revision = signal(0);

  const revoke = (isGone: (id: string) => boolean): void => {
    for (const [id, url] of urls) {
      if (!isGone(id)) continue;
      URL.revokeObjectURL(url);
      urls.delete(id);
    }
  };

  return {
    setup() {
      const unsubscribe = assets.subscribe(() => {
        revoke((id) => !assets.get(id));
        revision.value++;
      });
      return () => {
        unsubscribe();
        revoke(() => true);
      };
    },

    resolveHref(href) {
      const id = pictureIdIn(href);
      if (id === undefined) return undefined;
      // Reading the signal subscribes the picture to it, so it is drawn again when its file arrives.
      revision.value;
      const asset = assets.get(id);
      if (asset && !urls.has(id)) urls.set(id, URL.createObjectURL(asset.blob));
      return urls.get(id);
    },

    storePicture: async (file) => pictureHref((await assets.add(file)).id),

    afterCopy: (copy) => assets.embed(copy),

    async beforePaste(text) {
      const pasted = await readDocument(text);
      assets.lift(pasted);
      return serializeSvg(pasted);
    },
  };
}
