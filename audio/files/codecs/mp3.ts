import { MPEGDecoder } from 'mpg123-decoder';
import type { CodedSound } from '../containers/coded-sound.ts';
import { mpegFrameAt } from '../containers/raw-streams.ts';
import { refuseTooLong, type Samples } from '../pcm.ts';
import { runDecoder } from './library.ts';

/** MPEG audio of any layer. Each packet is a frame. */
export async function decode({ packets }: CodedSound): Promise<Samples> {
  const frames = packets.filter((packet) => mpegFrameAt(packet, 0)?.size === packet.length);
  const { samples = 0, isMono = false } = (frames[0] && mpegFrameAt(frames[0], 0)) ?? {};
  refuseTooLong(frames.length * samples * 2);
  const sound = await runDecoder(new MPEGDecoder({ enableGapless: false }), (decoder) =>
    decoder.decodeFrames(frames),
  );
  return { ...sound, channels: sound.channels.slice(0, isMono ? 1 : 2) };
}
