import { type ReadonlySignal, useSignal } from '@preact/signals';
import { useEffect, useRef } from 'preact/hooks';
import type { Reader } from '../../../audio/engine.ts';

/** Thirty a second is smooth enough for meters, and leaves the main thread to the editor. */
const FRAME_MS = 30;

/** Rises on each frame for as long as the component is mounted. */
export function useFrames(): ReadonlySignal<number> {
  const frames = useSignal(0);
  useEffect(() => {
    let request = requestAnimationFrame(function tick(time) {
      if (time - frames.peek() >= FRAME_MS) frames.value = time;
      request = requestAnimationFrame(tick);
    });
    return () => cancelAnimationFrame(request);
  }, [frames]);
  return frames;
}

/** Holds readers open until `key` changes or the component goes, and gives what they read now. */
export function useReadings<T>(open: () => Reader<T>[], key: readonly unknown[]): (T | undefined)[] {
  const readers = useRef<Reader<T>[]>([]);
  useEffect(() => {
    readers.current = open();
    return () => {
      for (const reader of readers.current.splice(0)) reader.release();
    };
  }, key);
  return readers.current.map((reader) => reader.read());
}
