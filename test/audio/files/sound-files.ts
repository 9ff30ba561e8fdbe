// One table of sound files for every host. test/fixtures/sound-files/make.sh makes them.

const H = Math.SQRT1_2;
/** For each channel that comes out, the gain of each channel of the file. The mixes are Web Audio's. */
// biome-ignore format: a matrix
const MIXES = {
  mono: [[1]],
  stereo: [[1, 0], [0, 1]],
  quad: [[0.5, 0, 0.5, 0], [0, 0.5, 0, 0.5]],
  surround: [[1, 0, H, 0, H, 0], [0, 1, H, 0, 0, H]],
};

/** The RMS error that a codec may leave. A start that is one frame late would leave 0.011 or more. */
const [LOSSLESS, LOSSY] = [2e-5, 0.008];

const row = (name: string, sampleRate: number, mix: keyof typeof MIXES, error: number, more = {}) => ({
  ...{ name, sampleRate, gains: MIXES[mix], error, frames: 5000 },
  ...more,
});

export const SOUND_FILES = [
  row('rf64.wav', 22_050, 'mono', LOSSLESS),
  row('piped.wav', 22_050, 'mono', LOSSLESS),
  row('size-zero.wav', 22_050, 'mono', LOSSLESS),
  row('big-endian.wav', 22_050, 'mono', LOSSLESS),
  row('a-law.wav', 22_050, 'mono', LOSSY),
  row('mu-law.aiff', 22_050, 'mono', LOSSY),
  // FFmpeg counts the padding of the last ADPCM block as sound.
  row('ima-adpcm.wav', 44_100, 'stereo', LOSSY, { frames: 5085 }),
  row('microsoft-adpcm.wav', 44_100, 'stereo', LOSSY, { frames: 5060 }),
  row('ima4.aiff', 44_100, 'stereo', LOSSY, { frames: 5056 }),
  row('surround.wav', 48_000, 'surround', LOSSY),
  row('quad.wav', 8000, 'quad', LOSSY),
  row('two-and-low.wav', 8000, 'stereo', LOSSY),
  row('stereo.flac', 44_100, 'stereo', LOSSLESS),
  row('deep.flac', 22_050, 'mono', 2e-7),
  row('surround.flac', 48_000, 'surround', LOSSLESS),
  row('flac.oga', 22_050, 'mono', LOSSLESS),
  row('alac.m4a', 44_100, 'stereo', LOSSLESS),
  row('deep-alac.m4a', 44_100, 'stereo', 2e-7),
  row('surround-alac.m4a', 48_000, 'surround', LOSSLESS),
  row('stereo.mp3', 44_100, 'stereo', LOSSY),
  row('mono.mp3', 22_050, 'mono', LOSSY),
  row('aac.m4a', 44_100, 'stereo', LOSSY),
  // These three state no padding, so the encoder's stays.
  row('aac.aac', 44_100, 'stereo', LOSSY, { frames: 5120 }),
  row('fragmented.mp4', 44_100, 'stereo', LOSSY, { frames: 5120 }),
  row('vorbis.webm', 44_100, 'stereo', LOSSY, { frames: 5824 }),
  row('vorbis.ogg', 44_100, 'stereo', LOSSY),
  row('surround.ogg', 48_000, 'surround', LOSSY),
  row('opus.opus', 48_000, 'stereo', LOSSY),
  row('opus.webm', 48_000, 'stereo', LOSSY),
  row('opus.mp4', 48_000, 'stereo', LOSSY),
  row('surround.opus', 48_000, 'surround', LOSSY),
];

export type SoundFile = (typeof SOUND_FILES)[number];

/** The RMS difference of a channel from the sines that went into the file, away from its two ends. */
export function errorOf({ gains, sampleRate }: SoundFile, samples: ArrayLike<number>, channel: number) {
  let sum = 0;
  for (let frame = 500; frame < 4500; frame++) {
    const sine = (source: number) =>
      0.25 * Math.sin((2 * Math.PI * (437 + 224 * source) * frame) / sampleRate);
    const wanted = gains[channel].reduce((mix, gain, source) => mix + gain * sine(source), 0);
    sum += (samples[frame] - wanted) ** 2;
  }
  return Math.sqrt(sum / 4000);
}
