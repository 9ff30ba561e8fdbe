import type { Samples } from './pcm.ts';

/** Front left, right and centre, the low-frequency channel, and surround left, right and centre. */
export type Speaker = 'L' | 'R' | 'C' | 'LFE' | 'SL' | 'SR' | 'SC';

/** The speakers of a file, by its number of channels. */
export type ChannelOrder = Readonly<Record<number, readonly Speaker[]>>;

/** FLAC has it too, and hosts give it for whatever they decode. */
const WAV_ORDER: ChannelOrder = {
  3: ['L', 'R', 'C'],
  4: ['L', 'R', 'SL', 'SR'],
  5: ['L', 'R', 'C', 'SL', 'SR'],
  6: ['L', 'R', 'C', 'LFE', 'SL', 'SR'],
  7: ['L', 'R', 'C', 'LFE', 'SC', 'SL', 'SR'],
  8: ['L', 'R', 'C', 'LFE', 'SL', 'SR', 'SL', 'SR'],
};

/** Opus has it too. */
export const VORBIS_ORDER: ChannelOrder = {
  3: ['L', 'C', 'R'],
  5: ['L', 'C', 'R', 'SL', 'SR'],
  6: ['L', 'C', 'R', 'SL', 'SR', 'LFE'],
  7: ['L', 'C', 'R', 'SL', 'SR', 'SC', 'LFE'],
  8: ['L', 'C', 'R', 'SL', 'SR', 'SL', 'SR', 'LFE'],
};

const MASK_BITS: readonly Speaker[] = ['L', 'R', 'C', 'LFE', 'SL', 'SR', 'L', 'R', 'SC', 'SL', 'SR'];

/** Reads the channel mask of an extensible WAV file. Gives nothing if it does not name every channel. */
export function speakersInMask(mask: number, channelCount: number): Speaker[] | undefined {
  const speakers = MASK_BITS.filter((_, bit) => mask & (1 << bit));
  return speakers.length === channelCount ? speakers : undefined;
}

/** Into left and right. These are the gains of Web Audio's down-mix of 5.1, and of ITU-R BS.775. */
const GAINS: Record<Speaker, readonly [number, number]> = {
  L: [1, 0],
  R: [0, 1],
  C: [Math.SQRT1_2, Math.SQRT1_2],
  LFE: [0, 0],
  SL: [Math.SQRT1_2, 0],
  SR: [0, Math.SQRT1_2],
  SC: [0.5, 0.5],
};

/** Web Audio gives each side of a quadraphonic sound the mean of its front and back. */
const QUAD = 'L,R,SL,SR';

/** One or two channels. Of a file with no known layout they are the first two, as Web Audio has it. */
export function mixDown({ channels, speakers = WAV_ORDER[channels.length] }: Samples): Samples['channels'] {
  if (channels.length <= 2 || !speakers) return channels.slice(0, 2);
  return [0, 1].map((side) => {
    const sum = new Float32Array(channels[0]?.length ?? 0);
    speakers.forEach((speaker, channel) => {
      const [samples, usual = 0] = [channels[channel], GAINS[speaker][side]];
      if (!samples || usual === 0) return;
      const gain = String(speakers) === QUAD ? 0.5 : usual;
      for (let at = 0; at < sum.length; at++) sum[at] = (sum[at] ?? 0) + gain * (samples[at] ?? 0);
    });
    return sum;
  });
}
