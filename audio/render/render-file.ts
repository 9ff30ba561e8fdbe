import { findDataFile } from '../../graph/files/data-files.ts';
import type { OpenedPatch } from '../../graph/files/open-patch.ts';
import { SampleCache } from '../files/sample-cache.ts';
import type { Services } from '../host.ts';
import type { NodeType } from '../node-type.ts';
import { type OfflineOptions, type Rendering, renderOffline, startRender } from './render.ts';

type FileOptions = Omit<OfflineOptions, 'host'>;

/** Gives a patch the samples and data files that its file embeds. */
export function embeddedSamples({ assets }: OpenedPatch<NodeType>): Services {
  const samples = new SampleCache(assets);
  return { loadAudio: (id) => samples.load(id), findFile: (id) => findDataFile(id, assets) };
}

export const renderFile = (opened: OpenedPatch<NodeType>, options: FileOptions): Promise<AudioBuffer> =>
  renderOffline(opened.patch, { ...options, host: embeddedSamples(opened) });

export const startRenderOfFile = (opened: OpenedPatch<NodeType>, options: FileOptions): Promise<Rendering> =>
  startRender(opened.patch, { ...options, host: embeddedSamples(opened) });
