import type { AudioHost } from '../host.ts';

export const hasBrowser = (): boolean => 'OfflineAudioContext' in globalThis;

/** For a context of the browser's own: a host page's, and every offline render. */
export const nativeHost: AudioHost = {
  createWorkletNode: (context, name, options) => new AudioWorkletNode(context, name, options),
  createOfflineContext: (options) => new OfflineAudioContext(options),
  reclaim,
};

/** Chromium keeps an offline context that has a worklet for as long as the page is open, and with it the sound. */
function reclaim(rendered: Float32Array<ArrayBuffer>): Float32Array {
  const copy = rendered.slice();
  try {
    structuredClone(rendered.buffer, { transfer: [rendered.buffer] });
  } catch {
    // A browser may refuse to give the memory up, and the render is good all the same.
  }
  return copy;
}
