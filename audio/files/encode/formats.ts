import type { EncodeOptions, SoundEncoder } from './encoder.ts';

/** A kind of sound file that can be written. */
export interface SoundFormat {
  readonly name: string;
  readonly extension: string;
  /** Its media type. */
  readonly type: string;
  /** Left out, it takes any. */
  readonly sampleRates?: readonly number[];
  /** Left out, it is lossy and has no depth. */
  readonly depths?: readonly EncodeOptions['bits'][];
  /** Whether an export carries its title. A WAV export does not, as simple readers expect samples at byte 44. */
  readonly isTagged?: true;
  load(): Promise<SoundEncoder>;
}

const WAV: SoundFormat = {
  name: 'WAV',
  extension: 'wav',
  type: 'audio/wav',
  depths: [16, 24, 32],
  load: async () => (await import('./wav.ts')).encodeWav,
};

export const SOUND_FORMATS: readonly SoundFormat[] = [
  WAV,
  {
    name: 'FLAC',
    extension: 'flac',
    type: 'audio/flac',
    isTagged: true,
    sampleRates: [8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 88_200, 96_000, 176_400, 192_000],
    depths: [16, 24],
    load: async () => (await import('./flac.ts')).encodeFlac,
  },
  {
    name: 'MP3',
    extension: 'mp3',
    type: 'audio/mpeg',
    isTagged: true,
    sampleRates: [16_000, 22_050, 24_000, 32_000, 44_100, 48_000],
    load: async () => (await import('./mp3.ts')).encodeMp3,
  },
];

/** By the name's extension. Any other name, such as a pipe's, gets WAV. */
export const soundFormatOf = (fileName: string): SoundFormat =>
  SOUND_FORMATS.find(({ extension }) => fileName.toLowerCase().endsWith(`.${extension}`)) ?? WAV;

const oneOf = (numbers: readonly number[]): string =>
  `${numbers.slice(0, -1).join(', ')} or ${numbers.at(-1)}`;

/** Says why a format cannot hold a sound, if it cannot. */
export function checkFormat(
  { name, sampleRates, depths }: SoundFormat,
  { sampleRate, bits }: Pick<EncodeOptions, 'sampleRate' | 'bits'>,
): string | undefined {
  if (sampleRates?.includes(sampleRate) === false)
    return `${name} takes a rate of ${oneOf(sampleRates)} Hz, not ${sampleRate}.`;
  if (depths?.includes(bits) === false) return `${name} takes ${oneOf(depths)} bits, not ${bits}.`;
  return undefined;
}
