import { AudioWorkletNode, OfflineAudioContext } from 'node-web-audio-api';
import type { AudioHost } from '../host.ts';

/**
 * The library polls in the worklet's thread, and as root gives it the highest priority. On a busy machine
 * that starves the very thread that it waits for, and a render takes ten times as long.
 */
const KEEP_PRIORITY = `import { getPriority, setPriority } from 'node:os';
{
  const usual = getPriority();
  setInterval(() => getPriority() < usual && setPriority(usual), 5);
}`;

/** For rendering in Node, with no browser. */
export const nodeHost: AudioHost = {
  workletPrelude: KEEP_PRIORITY,
  createWorkletNode: (context, name, options) => new AudioWorkletNode(context, name, options),
  createOfflineContext: (options) => new OfflineAudioContext(options),
};
