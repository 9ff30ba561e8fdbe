import type { DecodedAudio } from '../host.ts';
import { decodeAiff } from './aiff.ts';
import { mixDown } from './mix-down.ts';
import { type Samples, SoundFileError } from './pcm.ts';
import { decodeWav } from './wav.ts';

async function decodeAny(bytes: ArrayBuffer): Promise<Samples> {
  return decodeWav(bytes) ?? decodeAiff(bytes) ?? (await import('./compressed.ts')).decodeCompressed(bytes);
}

/**
 * A sound file as mono or stereo, at its own rate and with the same samples in every host.
 * @throws {Error} with a message that begins with `name`.
 */
export async function decodeSound(bytes: ArrayBuffer, name: string): Promise<DecodedAudio> {
  try {
    const sound = await decodeAny(bytes);
    const { sampleRate, channels } = sound;
    if (!channels[0]?.length) throw new SoundFileError('has no sound in it');
    return { sampleRate, channels: mixDown(sound), ...(channels.length === 4 && { quad: channels }) };
  } catch (cause) {
    const reason = cause instanceof SoundFileError ? cause.message : 'cannot be decoded as audio';
    throw new Error(`"${name}" ${reason}.`, { cause });
  }
}
