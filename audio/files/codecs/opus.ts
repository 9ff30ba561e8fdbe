import { OpusDecoder } from 'opus-decoder';
import type { CodedSound } from '../containers/coded-sound.ts';
import { VORBIS_ORDER } from '../mix-down.ts';
import { refuseTooLong, type Samples, viewOf } from '../pcm.ts';
import { amplify, runDecoder } from './library.ts';

const USUAL_PACKET_FRAMES = 960;

/** The setup is the `OpusHead` packet. */
export async function decode({ setup, packets }: CodedSound): Promise<Samples> {
  const fields = viewOf(setup);
  const channels = fields.getUint8(9);
  refuseTooLong(packets.length * USUAL_PACKET_FRAMES * channels);
  const decoder = new OpusDecoder({
    channels,
    preSkip: 0,
    ...(fields.getUint8(18) !== 0 && {
      streamCount: fields.getUint8(19),
      coupledStreamCount: fields.getUint8(20),
      channelMappingTable: [...setup.subarray(21, 21 + channels)],
    }),
  });
  const sound = await runDecoder(decoder, () => decoder.decodeFrames([...packets]));
  amplify(sound, 10 ** (fields.getInt16(16, true) / 256 / 20));
  return { ...sound, speakers: VORBIS_ORDER[channels] };
}
