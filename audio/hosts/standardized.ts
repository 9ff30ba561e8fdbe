import * as standardized from 'standardized-audio-context';
import type { AudioHost } from '../host.ts';
import { nativeHost } from './native.ts';

// The library declares types of its own for what it makes, which to the engine are those of the standard.

export const createStandardizedContext = (): AudioContext =>
  new standardized.AudioContext() as unknown as AudioContext;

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
