import type { Patch } from '../../graph/patch.ts';
import { createEngine } from '../create-engine.ts';
import type { AudioHost } from '../host.ts';
import type { NodeType, Status } from '../node-type.ts';
import type { Message } from '../panel.ts';

export interface TimedMessage {
  /** In seconds. */
  readonly time: number;
  /** Left out, every node gets it. */
  readonly node?: string;
  readonly message: Message;
}

export interface RenderOptions {
  readonly host: AudioHost;
  readonly seconds: number;
  readonly sampleRate?: number;
  readonly messages?: readonly TimedMessage[];
  readonly signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?(done: number): void;
  /** Hears at the end of each node that has something to say, such as a file that could not be decoded. */
  onStatus?(nodeId: string, status: Status): void;
}

const PROGRESS_MS = 100;

/** The patch as it stands, in stereo, as fast as the machine can. */
export async function renderOffline(patch: Patch<NodeType>, options: RenderOptions): Promise<AudioBuffer> {
  const { host, seconds, sampleRate = 48_000, messages = [], signal, onProgress, onStatus } = options;
  const length = Math.round(seconds * sampleRate);
  if (!(length >= 1 && length < 2 ** 32))
    throw new RangeError(`Cannot render ${seconds} seconds at ${sampleRate} Hz.`);
  signal?.throwIfAborted();

  const context = host.createOfflineContext({ numberOfChannels: 2, length, sampleRate });
  const engine = createEngine({ context, patch, host, live: false });
  const progress =
    onProgress && setInterval(() => onProgress(Math.min(1, context.currentTime / seconds)), PROGRESS_MS);
  const finished = new AbortController();
  // A context cannot be told to stop, but with the engine gone it has nothing left to do.
  const cancelled = new Promise<never>((_, reject) => {
    signal?.addEventListener('abort', () => reject(signal.reason), { signal: finished.signal });
  });

  try {
    engine.output.connect(context.destination);
    for (const { time, node, message } of messages.toSorted((a, b) => a.time - b.time)) {
      if (node === undefined) engine.broadcast(message, time);
      else engine.send(node, message, time);
    }
    const rendering = engine
      .settled()
      .then(() => context.startRendering())
      .then((rendered) => host.reclaim?.(rendered) ?? rendered);
    const buffer = await Promise.race([rendering, cancelled]);
    await engine.settled();
    for (const [nodeId, status] of engine.statuses) onStatus?.(nodeId, status);
    onProgress?.(1);
    return buffer;
  } finally {
    clearInterval(progress);
    finished.abort();
    engine.dispose();
  }
}
