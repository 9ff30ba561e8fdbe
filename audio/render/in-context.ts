import { buildCircuit } from '../../graph/circuit.ts';
import { warmUpFrames } from '../binding/web-audio/warm-up.ts';
import { createEngine } from '../create-engine.ts';
import { blocksOf, type SoundBlock } from '../files/encode/encoder.ts';
import type { AudioHost } from '../host.ts';
import { localHost } from '../hosts/local.ts';
import type { Rendering, RenderJob } from './render.ts';

const PROGRESS_MS = 100;

/** Renders on an OfflineAudioContext, for a patch that needs its nodes. That gives all of the sound at once. */
export async function renderInContext(job: RenderJob): Promise<Rendering> {
  const { patch, frames, sampleRate, messages, signal, onProgress } = job;
  const host: AudioHost =
    job.host && 'createOfflineContext' in job.host ? job.host : { ...(await localHost()), ...job.host };
  const playing = [...buildCircuit(patch).nodes.values()].filter(({ bypassed }) => !bypassed);
  const warmUp = warmUpFrames(playing, sampleRate);
  const context = host.createOfflineContext({ numberOfChannels: 2, length: warmUp + frames, sampleRate });
  const engine = createEngine({ context, patch, host, live: false });
  const progress =
    onProgress &&
    setInterval(() => onProgress(Math.min(1, (context.currentTime * sampleRate) / frames)), PROGRESS_MS);
  const finished = new AbortController();
  // A context cannot be told to stop, but with the engine gone it has nothing left to do.
  const cancelled = new Promise<never>((_, reject) => {
    signal?.addEventListener('abort', () => reject(signal.reason), { signal: finished.signal });
  });

  try {
    signal?.throwIfAborted();
    engine.output.connect(context.destination);
    for (const { time, node, message } of messages) {
      if (node === undefined) engine.broadcast(message, time);
      else engine.send(node, message, time);
    }
    const buffer = await Promise.race([engine.settled().then(() => context.startRendering()), cancelled]);
    await engine.settled();
    const { statuses } = engine;
    onProgress?.(1);
    const channels = [0, 1].map(
      (channel) => host.reclaim?.(buffer.getChannelData(channel)) ?? buffer.getChannelData(channel),
    );
    async function* blocks(): AsyncGenerator<SoundBlock, void> {
      yield* blocksOf(channels.map((samples) => samples.subarray(warmUp)));
    }
    return { frames, sampleRate, statuses: () => statuses, blocks: blocks() };
  } finally {
    clearInterval(progress);
    finished.abort();
    engine.dispose();
  }
}
