import { statusFault } from '../../audio/binding/status-fault.ts';
import { renderFile } from '../../audio/render/render-file.ts';
import type { DocumentSource } from '../../graph/files/read-document.ts';
import { openWithTypes } from './open.ts';
import type { RenderOptions } from './types.ts';

export async function renderPatch(source: DocumentSource, options: RenderOptions): Promise<AudioBuffer> {
  const { nodes, seconds = 10, sampleRate, signal, onProgress, onFault } = options;
  const opened = await openWithTypes(source, nodes);
  for (const fault of opened.faults) onFault?.(fault);
  return renderFile(opened, {
    seconds,
    sampleRate,
    signal,
    onProgress,
    onStatus: (id, status) => onFault?.(statusFault(opened.patch, id, status)),
  });
}
