import { AudioWorkletNode, OfflineAudioContext } from 'node-web-audio-api';
import type { AudioHost } from '../host.ts';

/** For rendering in Node, with no browser. */
export const nodeHost: AudioHost = {
  createWorkletNode: (context, name, options) => new AudioWorkletNode(context, name, options),
  createOfflineContext: (options) => new OfflineAudioContext(options),
};
