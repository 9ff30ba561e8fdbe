import { type Decoder, decodeInContext, SampleCache } from '../../audio/files/sample-cache.ts';
import type { AudioHost } from '../../audio/host.ts';
import { nativeHost } from '../../audio/hosts/native.ts';
import { withBuiltIns } from '../../audio/nodes/with-built-ins.ts';
import { renderOffline } from '../../audio/render.ts';
import { statusFault } from '../../audio/status-fault.ts';
import { openPatch } from '../../graph/files/open-patch.ts';
import type { DocumentSource } from '../../graph/files/read-document.ts';
import type { RenderOptions } from './types.ts';

interface Platform {
  readonly host: AudioHost;
  readonly decoder: Decoder;
}

/** A browser has what it takes. For Node, the name is kept from bundlers, which would choke on its binaries. */
async function findPlatform(): Promise<Platform> {
  if (typeof OfflineAudioContext !== 'undefined') return { host: nativeHost, decoder: decodeInContext };
  const name = '#node-platform';
  return import(/* @vite-ignore */ /* webpackIgnore: true */ name);
}

export async function renderPatch(source: DocumentSource, options: RenderOptions): Promise<AudioBuffer> {
  const { nodes, seconds = 10, sampleRate, signal, onProgress, onFault } = options;
  const { patch, assets, faults } = await openPatch(source, withBuiltIns(nodes));
  for (const fault of faults) onFault?.(fault);
  const { host, decoder } = await findPlatform();
  const samples = new SampleCache(assets, decoder);
  return renderOffline(patch, {
    ...{ seconds, sampleRate, signal, onProgress },
    host: { ...host, loadAudio: (id, context) => samples.load(id, context) },
    onStatus: (id, status) => onFault?.(statusFault(patch, id, status)),
  });
}
