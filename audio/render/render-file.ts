import type { OpenedPatch } from '../../graph/files/open-patch.ts';
import { SampleCache } from '../files/sample-cache.ts';
import { localHost } from '../hosts/local.ts';
import type { NodeType } from '../node-type.ts';
import { type RenderOptions, renderOffline } from './render.ts';

/** Renders a patch with its embedded samples, in a browser or in Node. */
export async function renderFile(
  { patch, assets }: OpenedPatch<NodeType>,
  options: Omit<RenderOptions, 'host'>,
): Promise<AudioBuffer> {
  const host = await localHost();
  const samples = new SampleCache(assets);
  return renderOffline(patch, {
    ...options,
    host: { ...host, loadAudio: (id) => samples.load(id) },
  });
}
