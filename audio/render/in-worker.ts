import type { Channel } from '../dsp/runtime/channel.ts';
import type { SoundBlock } from '../files/encode/encoder.ts';
import type { BlockMaker } from './direct.ts';
import type { WorkerReply, WorkerRequest } from './worker.ts';
import source from './worker.ts?worklet';

/** How long a worker is kept for the next render, such as the next stem. Its code is optimised by then. */
const IDLE_MS = 10_000;

let idle: { readonly worker: Worker; readonly timer: ReturnType<typeof setTimeout> } | undefined;

function takeIdle(): Worker | undefined {
  const kept = idle;
  idle = undefined;
  clearTimeout(kept?.timer);
  return kept?.worker;
}

function keepIdle(worker: Worker): void {
  takeIdle()?.terminate();
  Object.assign(worker, { onmessage: null, onerror: null });
  idle = { worker, timer: setTimeout(() => takeIdle()?.terminate(), IDLE_MS) };
}

/** Gives nothing if the page's security policy allows no worker. */
async function workerWithMachine(sampleRate: number): Promise<Worker | undefined> {
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  try {
    const worker = takeIdle() ?? new Worker(url);
    worker.postMessage({ sampleRate } satisfies WorkerRequest);
    await new Promise((resolve, reject) => Object.assign(worker, { onmessage: resolve, onerror: reject }));
    return worker;
  } catch {
    return undefined;
  } finally {
    URL.revokeObjectURL(url);
  }
}

/** Opens a channel to a machine in a worker. The machine ends when the channel closes. */
export async function startInWorker(channel: Channel, sampleRate: number): Promise<BlockMaker | undefined> {
  const worker = await workerWithMachine(sampleRate);
  if (!worker) return undefined;
  const waiting: ((block: SoundBlock) => void)[] = [];
  const request = (message: WorkerRequest): void => worker.postMessage(message);
  worker.onerror = ({ message }) => channel.receive({ type: 'failure', text: message });
  worker.onmessage = ({ data }: MessageEvent<WorkerReply>) => {
    if (data.type === 'block') waiting.shift()?.(data.block);
    else if (data.type !== 'ready') channel.receive(data);
  };
  channel.open((commands) => {
    request({ commands });
    return {
      send: (more) => request({ commands: more }),
      close() {
        // A worker that is still busy is of no use to the next render.
        if (waiting.length > 0) worker.terminate();
        else keepIdle(worker);
        for (const resolve of waiting.splice(0)) resolve([]);
      },
    };
  });
  return (frames) => {
    request({ frames });
    return new Promise((resolve) => waiting.push(resolve));
  };
}
