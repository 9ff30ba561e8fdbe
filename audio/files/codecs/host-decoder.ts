import { localHost } from '../../hosts/local.ts';
import { type Samples, samplesOf } from '../pcm.ts';

/** Web Audio's decoder resamples to its context's rate, so this makes a context of the rate that is wanted. */
export async function decodeInHost(bytes: ArrayBuffer, sampleRate: number): Promise<Samples> {
  const context = (await localHost()).createOfflineContext({ numberOfChannels: 1, length: 1, sampleRate });
  return samplesOf(await context.decodeAudioData(bytes));
}
