import type { AudioHost } from '../host.ts';
import { nativeHost } from './native.ts';

/** The browser's own Web Audio where there is one, else Node's. */
export async function localHost(): Promise<AudioHost> {
  return 'OfflineAudioContext' in globalThis ? nativeHost : (await import('./node.ts')).nodeHost;
}
