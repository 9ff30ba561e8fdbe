import { OggVorbisDecoder } from '@wasm-audio-decoders/ogg-vorbis';
import type { CodedSound } from '../containers/coded-sound.ts';
import { VORBIS_ORDER } from '../mix-down.ts';
import { refuseTooLong, type Samples } from '../pcm.ts';
import { runDecoder } from './library.ts';

type Pages = Parameters<OggVorbisDecoder['decodeOggPages']>[0];

/** The first three packets are the identification, the comments and the codebooks. */
export async function decode({ packets }: CodedSound): Promise<Samples> {
  const [identification, , vorbisSetup, ...audio] = packets;
  if (!identification || !vorbisSetup) throw new Error('The Vorbis headers are missing.');
  const [channels = 0, blockSizes = 0] = [identification[11], identification[28]];
  refuseTooLong(audio.length * channels * 2 ** ((blockSizes >> 4) - 2));
  // The library takes Ogg pages. These are the fields that it reads, which serve for packets from WebM too.
  const pages = audio.map((data, index) => ({
    data: index === 0 ? identification : [],
    codecFrames: [{ data, header: { vorbisSetup } }],
  }));
  const sound = await runDecoder(new OggVorbisDecoder(), (decoder) =>
    decoder.decodeOggPages(pages as unknown as Pages),
  );
  return { ...sound, speakers: VORBIS_ORDER[channels] };
}
