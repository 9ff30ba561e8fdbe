import { joinBytes, viewOf } from '../pcm.ts';
import { type CodedSound, NO_SETUP, OPUS_RATE, opusDelay, textAt } from './coded-sound.ts';

const PAGE_HEADER = 27;
/** Where STREAMINFO begins, in the first packet of FLAC in Ogg. */
const FLAC_INFO = 17;

interface LogicalStream {
  readonly packets: Uint8Array[];
  /** The parts of a packet that has not ended yet. */
  pending: Uint8Array[];
  /** The last granule position, which is the count of frames so far. */
  frames: number;
}

function readStreams(bytes: Uint8Array): LogicalStream[] {
  const file = viewOf(bytes);
  const streams = new Map<number, LogicalStream>();
  for (let at = 0; at + PAGE_HEADER <= bytes.length && textAt(bytes, at, 4) === 'OggS'; ) {
    const serial = file.getUint32(at + 14);
    const stream = streams.get(serial) ?? { packets: [], pending: [], frames: 0 };
    streams.set(serial, stream);
    stream.frames = Math.max(stream.frames, Number(file.getBigInt64(at + 6, true)));
    const sizes = bytes.subarray(at + PAGE_HEADER, at + PAGE_HEADER + file.getUint8(at + 26));
    at += PAGE_HEADER + sizes.length;
    for (const size of sizes) {
      stream.pending.push(bytes.subarray(at, at + size));
      at += size;
      // A full segment means that the packet goes on.
      if (size === 255 || at > bytes.length) continue;
      stream.packets.push(joinBytes(stream.pending));
      stream.pending = [];
    }
  }
  return [...streams.values()];
}

/** The first stream of Opus, Vorbis or FLAC in an Ogg file. */
export function readOgg(bytes: Uint8Array): CodedSound | undefined {
  for (const { packets, frames } of readStreams(bytes)) {
    const [head = NO_SETUP] = packets;
    const signature = textAt(head, 0, 8);
    if (signature === 'OpusHead') {
      const delay = opusDelay(head);
      return {
        codec: 'opus',
        setup: head,
        packets: packets.slice(2),
        delay,
        duration: frames / OPUS_RATE - delay,
      };
    }
    if (signature.startsWith('\x01vorbis'))
      return {
        codec: 'vorbis',
        setup: NO_SETUP,
        packets,
        duration: frames / viewOf(head).getUint32(12, true),
      };
    if (signature.startsWith('\x7fFLAC'))
      return {
        codec: 'flac',
        setup: head.subarray(FLAC_INFO),
        packets: packets.filter(([first]) => first === 0xff),
      };
  }
  return undefined;
}
