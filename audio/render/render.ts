import type { Patch } from '../../graph/patch.ts';
import type { SoundBlock } from '../files/encode/encoder.ts';
import type { AudioHost, Services } from '../host.ts';
import type { NodeType, Status } from '../node-type.ts';
import type { Message } from '../panel.ts';
import { createAudioBuffer } from './audio-buffer.ts';
import { renderDirectly } from './direct.ts';
import { playsDirectly } from './stand-ins.ts';

export interface TimedMessage {
  /** In seconds. */
  readonly time: number;
  /** Left out, every node gets it. */
  readonly node?: string;
  readonly message: Message;
}

export interface OfflineOptions {
  /** Its Web Audio is used only for a patch that needs it. Without any, that of the browser or of Node is. */
  readonly host?: Services | AudioHost;
  readonly seconds: number;
  readonly sampleRate?: number;
  readonly messages?: readonly TimedMessage[];
  readonly signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?(done: number): void;
  /** Hears at the end of each node that has something to say, such as a file that could not be decoded. */
  onStatus?(nodeId: string, status: Status): void;
}

/** The options with their defaults, and with the messages in the order of their times. */
export interface RenderJob extends Omit<OfflineOptions, 'seconds' | 'onStatus'> {
  readonly patch: Patch<NodeType>;
  readonly frames: number;
  readonly sampleRate: number;
  readonly messages: readonly TimedMessage[];
}

export interface Rendering {
  readonly frames: number;
  readonly sampleRate: number;
  /** What the nodes have had to say so far. */
  statuses(): ReadonlyMap<string, Status>;
  /** Left and right, a stretch at a time. Each is worked out when it is asked for, so memory stays flat. */
  readonly blocks: AsyncGenerator<SoundBlock, void>;
}

/** Loads and compiles the patch as it stands. */
export async function startRender(patch: Patch<NodeType>, options: OfflineOptions): Promise<Rendering> {
  const { seconds, sampleRate = 48_000, messages = [], signal } = options;
  const frames = Math.round(seconds * sampleRate);
  if (!(frames >= 1 && frames < 2 ** 32 && sampleRate >= 3000 && sampleRate <= 768_000))
    throw new RangeError(`Cannot render ${seconds} seconds at ${sampleRate} Hz.`);
  signal?.throwIfAborted();
  const job = {
    ...options,
    patch,
    frames,
    sampleRate,
    messages: messages.toSorted((a, b) => a.time - b.time),
  };
  return playsDirectly(patch) ? renderDirectly(job) : (await import('./in-context.ts')).renderInContext(job);
}

/** The whole of a render, in stereo, as fast as the machine can. */
export const renderOffline = async (patch: Patch<NodeType>, options: OfflineOptions): Promise<AudioBuffer> =>
  bufferOf(await startRender(patch, options), options.onStatus);

export async function bufferOf(
  { frames, sampleRate, statuses, blocks }: Rendering,
  onStatus?: OfflineOptions['onStatus'],
): Promise<AudioBuffer> {
  const buffer = createAudioBuffer(frames, sampleRate);
  const channels = [buffer.getChannelData(0), buffer.getChannelData(1)];
  let start = 0;
  for await (const block of blocks) {
    for (const [channel, samples] of block.entries()) channels[channel]?.set(samples, start);
    start += block[0]?.length ?? 0;
  }
  for (const [nodeId, status] of statuses()) onStatus?.(nodeId, status);
  return buffer;
}
