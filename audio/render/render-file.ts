import { findDataFile } from '../../graph/files/data-files.ts';
import type { OpenedPatch } from '../../graph/files/open-patch.ts';
import { SampleCache } from '../files/sample-cache.ts';
import type { Services } from '../host.ts';
import type { NodeType } from '../node-type.ts';

/** Gives a patch the samples and data files that its file embeds. */
export function embeddedSamples({ assets }: OpenedPatch<NodeType>): Services {
  const samples = new SampleCache(assets);
  return { loadAudio: (id) => samples.load(id), findFile: (id) => findDataFile(id, assets) };
}
