import { statusFault } from '../../audio/binding/status-fault.ts';
import { renderFile, startRenderOfFile } from '../../audio/render/render-file.ts';
import type { DocumentSource } from '../../graph/files/read-document.ts';
import { openWithTypes } from './open.ts';
import type { RenderOptions, StereoBlock } from './types.ts';

async function open(
  source: DocumentSource,
  { nodes, onFault }: RenderOptions,
): ReturnType<typeof openWithTypes> {
  const opened = await openWithTypes(source, nodes);
  for (const fault of opened.faults) onFault?.(fault);
  return opened;
}

export async function renderPatch(source: DocumentSource, options: RenderOptions): Promise<AudioBuffer> {
  const { seconds = 10, sampleRate, signal, onProgress, onFault } = options;
  const opened = await open(source, options);
  return renderFile(opened, {
    seconds,
    sampleRate,
    signal,
    onProgress,
    onStatus: (id, status) => onFault?.(statusFault(opened.patch, id, status)),
  });
}

export async function* streamPatch(
  source: DocumentSource,
  options: RenderOptions,
): AsyncGenerator<StereoBlock, void> {
  const { seconds = 10, sampleRate, signal, onProgress, onFault } = options;
  const opened = await open(source, options);
  const { blocks, statuses } = await startRenderOfFile(opened, { seconds, sampleRate, signal, onProgress });
  yield* blocks as AsyncGenerator<StereoBlock, void>;
  for (const [id, status] of statuses()) onFault?.(statusFault(opened.patch, id, status));
}
