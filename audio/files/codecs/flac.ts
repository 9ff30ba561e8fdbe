import { FLACDecoder } from '@wasm-audio-decoders/flac';
import type { CodedSound } from '../containers/coded-sound.ts';
import { joinBytes, refuseTooLong, type Samples } from '../pcm.ts';
import { BitReader } from './bit-reader.ts';
import { runDecoder } from './library.ts';

/** The setup is the STREAMINFO block. The packets need not be cut at frames. */
export async function decode({ setup, packets }: CodedSound): Promise<Samples> {
  const fields = new BitReader(setup.subarray(10));
  fields.read(20);
  const [channelCount, depth] = [fields.read(3) + 1, fields.read(5) + 1];
  refuseTooLong(channelCount * (fields.read(4) * 2 ** 32 + fields.read(32)));
  const sound = await runDecoder(new FLACDecoder(), (decoder) => decoder.decodeFile(joinBytes(packets)));
  // The library divides by the largest sample, and WAV by one more. A lossless file must equal its source.
  const scale = 2 ** (depth - 1);
  for (const samples of sound.channels)
    for (let at = 0; at < samples.length; at++)
      samples[at] = Math.round((samples[at] ?? 0) * (scale - 1)) / scale;
  return sound;
}
