import { nativeHost } from '../../../audio/hosts/native.ts';
import { loadTypesOf } from '../../../audio/nodes/load.ts';
import { createTransport } from '../../../audio/transport.ts';
import { openPatch } from '../../../graph/files/open-patch.ts';
import { fileServices } from '../../services/file-services.ts';
import { MediaLinks } from '../../services/media-links.ts';
import type { LibraryItem } from './library.ts';

/** A phrase may loop, and is heard for this long at most. */
const LONGEST_MS = 10_000;

/** Plays an entry's own file, beside whatever else is playing, until `signal` aborts. */
export async function playPreview(entry: LibraryItem, signal: AbortSignal): Promise<void> {
  const { patch, assets } = await openPatch(await entry.read(), loadTypesOf);
  if (signal.aborted) return;
  const host = { ...nativeHost, ...fileServices(assets, new MediaLinks()) };
  const transport = createTransport({ patch, host, createContext: () => new AudioContext() });
  const ended = new Promise((resolve) => {
    signal.addEventListener('abort', resolve);
    setTimeout(resolve, LONGEST_MS);
  }).then(transport.stop);
  await transport.play();
  if (transport.failure) throw transport.failure;
  await ended;
}
