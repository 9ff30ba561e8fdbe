import type { Engine } from '../engine.ts';
import type { AudioHost } from '../host.ts';
import { loadWorklet } from '../hosts/load-worklet.ts';
import source from './processor.ts?worklet';
import { RECORDER_NAME, type RecordedBlock } from './protocol.ts';

/** A context that is closing may never answer. */
const LAST_BATCH_MS = 1000;

/** Hands over every sample of an engine's output, or any other, until `signal` aborts. Resolves after the last. */
export async function capture(
  { context, output }: Pick<Engine, 'context' | 'output'>,
  host: AudioHost,
  signal: AbortSignal,
  take: (channels: RecordedBlock['channels'], firstFrame: number) => void,
  onStart?: () => void,
): Promise<void> {
  await loadWorklet(context, source);
  if (signal.aborted) return;
  const options = { numberOfOutputs: 0, channelCount: 2, channelCountMode: 'explicit' } as const;
  const node = host.createWorkletNode(context, RECORDER_NAME, options);
  output.connect(node);
  onStart?.();
  await new Promise<void>((resolve) => {
    node.port.onmessage = ({ data }: MessageEvent<RecordedBlock>) => {
      take(data.channels, data.firstFrame);
      if (data.isLast) resolve();
    };
    signal.addEventListener('abort', () => {
      node.port.postMessage('stop');
      setTimeout(resolve, LAST_BATCH_MS);
    });
  });
  node.port.close();
  try {
    output.disconnect(node);
  } catch {
    // A disposed engine has let go of all its connections already.
  }
}
