import * as standardized from 'standardized-audio-context';
import type { AudioHost } from '../host.ts';
import { nativeHost } from './native.ts';

// The library declares types of its own for what it makes, which to the engine are those of the standard.

export function createStandardizedContext(): AudioContext {
  const context = new standardized.AudioContext() as unknown as AudioContext;
  // The library leaves out `outputLatency`, by which outgoing MIDI must wait to be heard with the sound.
  const native: AudioContext = Reflect.get(context, '_nativeAudioContext');
  return Object.defineProperty(context, 'outputLatency', { get: () => native.outputLatency ?? 0 });
}

/** For contexts of standardized-audio-context, which evens out the browsers' differences, and native ones too. */
export const standardizedHost: AudioHost = {
  ...nativeHost,
  createWorkletNode(context, name, options) {
    const isNative = context instanceof BaseAudioContext;
    const Node = (isNative
      ? AudioWorkletNode
      : standardized.AudioWorkletNode) as unknown as typeof AudioWorkletNode;
    return new Node(context, name, options);
  },
};
