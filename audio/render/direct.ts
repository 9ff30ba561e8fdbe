import { QUANTUM } from '../dsp/memory-map.ts';
import type { Channel } from '../dsp/runtime/channel.ts';
import { Machine } from '../dsp/worklet/machine.ts';
import type { SoundBlock } from '../files/encode/encoder.ts';
import type { Status } from '../node-type.ts';
import { OfflineEngine } from './offline-engine.ts';
import type { Rendering, RenderJob } from './render.ts';

const BLOCK_FRAMES = 128 * QUANTUM;
/** A shorter render is over before a worker would have started. */
const WORKER_SECONDS = 2;
/** How long the thread's other work is kept waiting, and how often progress is told. */
const BREATH_MS = 50;

/** Works out so many more frames, a whole number of quanta. */
export type BlockMaker = (frames: number) => SoundBlock | Promise<SoundBlock>;

function startHere(channel: Channel, sampleRate: number): BlockMaker {
  const machine = new Machine(sampleRate, channel.receive);
  channel.open((commands) => {
    const send = (more: typeof commands): void => {
      for (const command of more) machine.receive(command);
    };
    send(commands);
    return { send };
  });
  return (frames) => {
    const block = [new Float32Array(frames), new Float32Array(frames)];
    machine.render(block);
    return block;
  };
}

/** Renders by calling the kernels, with no audio context: in a page in a worker, else in this thread. */
export async function renderDirectly(job: RenderJob): Promise<Rendering> {
  const { patch, host = {}, frames, sampleRate, messages, signal, onProgress } = job;
  const engine = new OfflineEngine(patch, sampleRate, host);
  const { channel } = engine.runtime;
  try {
    for (const { time, node, message } of messages) {
      if (node === undefined) engine.controllers.broadcast(message, time);
      else engine.controllers.send(node, message, time);
    }
    await engine.compile(await engine.netlist());
  } catch (error) {
    engine.dispose();
    throw error;
  }

  let finalStatuses: ReadonlyMap<string, Status> | undefined;
  async function* blocks(): AsyncGenerator<SoundBlock, void> {
    try {
      const usesWorker = 'document' in globalThis && frames > WORKER_SECONDS * sampleRate;
      const inWorker = usesWorker
        ? await (await import('./in-worker.ts')).startInWorker(channel, sampleRate)
        : undefined;
      const make = inWorker ?? startHere(channel, sampleRate);
      const makeFrom = (start: number): ReturnType<BlockMaker> =>
        make(Math.min(BLOCK_FRAMES, Math.ceil((frames - start) / QUANTUM) * QUANTUM));
      let breathed = performance.now();
      // A worker is kept one block ahead, so that it never waits for this thread.
      let ahead = inWorker && makeFrom(0);
      for (let start = 0; start < frames; start += BLOCK_FRAMES) {
        signal?.throwIfAborted();
        const coming = ahead ?? makeFrom(start);
        ahead = inWorker && start + BLOCK_FRAMES < frames ? makeFrom(start + BLOCK_FRAMES) : undefined;
        const block = await coming;
        if (engine.failure) throw engine.failure;
        yield block.map((samples) => samples.subarray(0, frames - start));
        if (performance.now() - breathed < BREATH_MS) continue;
        onProgress?.(Math.min(1, (start + BLOCK_FRAMES) / frames));
        if (!inWorker)
          await new Promise((resolve) =>
            'setImmediate' in globalThis
              ? Reflect.get(globalThis, 'setImmediate')(resolve)
              : setTimeout(resolve),
          );
        breathed = performance.now();
      }
      signal?.throwIfAborted();
      onProgress?.(1);
    } finally {
      finalStatuses = engine.statuses.all;
      engine.dispose();
    }
  }
  return { frames, sampleRate, statuses: () => finalStatuses ?? engine.statuses.all, blocks: blocks() };
}
