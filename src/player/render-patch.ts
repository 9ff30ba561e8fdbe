import { statusFault } from '../../audio/binding/status-fault.ts';
import { planExcerpt, startExcerpt } from '../../audio/render/excerpt.ts';
import { bufferOf, type Rendering } from '../../audio/render/render.ts';
import { embeddedSamples } from '../../audio/render/render-file.ts';
import type { DocumentSource } from '../../graph/files/read-document.ts';
import { openWithTypes } from './open.ts';
import type { RenderOptions, StereoBlock } from './types.ts';

/** Its blocks end by telling `onFault` what the nodes had to say. */
async function start(source: DocumentSource, options: RenderOptions): Promise<Rendering> {
  const { nodes, seconds, from, until, track, sampleRate, signal, onProgress, onFault } = options;
  const opened = await openWithTypes(source, nodes);
  for (const fault of opened.faults) onFault?.(fault);
  const [{ patch }, host] = [opened, embeddedSamples(opened)];
  const excerpt = await planExcerpt(patch, { host, signal, sampleRate, seconds, from, until });
  const rendering = await startExcerpt(patch, excerpt, { host, signal, onProgress, track });
  async function* blocks(): Rendering['blocks'] {
    yield* rendering.blocks;
    for (const [id, status] of rendering.statuses()) onFault?.(statusFault(patch, id, status));
  }
  return { ...rendering, blocks: blocks() };
}

export const renderPatch = async (source: DocumentSource, options: RenderOptions): Promise<AudioBuffer> =>
  bufferOf(await start(source, options));

export async function* streamPatch(
  source: DocumentSource,
  options: RenderOptions,
): AsyncGenerator<StereoBlock, void> {
  yield* (await start(source, options)).blocks as AsyncGenerator<StereoBlock, void>;
}
