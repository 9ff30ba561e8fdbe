import type { Channel } from '../dsp/runtime/channel.ts';
import type { SoundBlock } from '../files/encode/encoder.ts';
import type { BlockMaker } from './direct.ts';
import type { WorkerReply, WorkerRequest } from './worker.ts';
import source from './worker.ts?worklet';

/** Gives nothing if the page's security policy allows no worker. */
async function createWorker(sampleRate: number): Promise<Worker | undefined> {
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  try {
    const worker = new Worker(url);
    worker.postMessage({ sampleRate } satisfies WorkerRequest);
    await new Promise((resolve, reject) => Object.assign(worker, { onmessage: resolve, onerror: reject }));
    return worker;
  } catch {
    return undefined;
  } finally {
    URL.revokeObjectURL(url);
  }
}

/** Opens a channel to a machine in a worker, which ends when the channel closes. */
export async function startInWorker(channel: Channel, sampleRate: number): Promise<BlockMaker | undefined> {
  const worker = await createWorker(sampleRate);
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
        worker.terminate();
        for (const resolve of waiting.splice(0)) resolve([]);
      },
    };
  });
  return (frames) => {
    request({ frames });
    return new Promise((resolve) => waiting.push(resolve));
  };
}
