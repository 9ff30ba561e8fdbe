import type { SampleCache } from '../../audio/files/sample-cache.ts';
import type { Services } from '../../audio/host.ts';
import type { Assets } from '../../graph/files/asset-store.ts';
import { findDataFile } from '../../graph/files/data-files.ts';
import type { MediaLinks } from './media-links.ts';

/** Gives nodes their embedded and linked files, in a browser. */
export function fileServices(assets: Assets, links: Pick<MediaLinks, 'open'>): Services {
  let samples: SampleCache | undefined;
  return {
    async loadAudio(id) {
      const { SampleCache } = await import('../../audio/files/sample-cache.ts');
      samples ??= new SampleCache(assets);
      return samples.load(id);
    },
    findFile: (id) => findDataFile(id, assets),
    openMedia: (link, signal, onWait) => links.open(link, signal, onWait),
  };
}
