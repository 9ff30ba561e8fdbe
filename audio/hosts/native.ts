import type { AudioHost } from '../host.ts';

/** For a context of the browser's own: a host page's, and every offline render. */
export const nativeHost: AudioHost = {
  createWorkletNode: (context, name, options) => new AudioWorkletNode(context, name, options),
  createOfflineContext: (options) => new OfflineAudioContext(options),
};
