import { statusFault } from '../../audio/binding/status-fault.ts';
import { loadTypesOf } from '../../audio/nodes/load.ts';
import { renderFile } from '../../audio/render/render-file.ts';
import { openPatch } from '../../graph/files/open-patch.ts';
import type { DocumentSource } from '../../graph/files/read-document.ts';
import type { RenderOptions } from './types.ts';

export async function renderPatch(source: DocumentSource, options: RenderOptions): Promise<AudioBuffer> {
  const { nodes, seconds = 10, sampleRate, signal, onProgress, onFault } = options;
  const opened = await openPatch(source, (document) => loadTypesOf(document, nodes));
  for (const fault of opened.faults) onFault?.(fault);
  return renderFile(opened, {
    seconds,
    sampleRate,
    signal,
    onProgress,
    onStatus: (id, status) => onFault?.(statusFault(opened.patch, id, status)),
  });
}
