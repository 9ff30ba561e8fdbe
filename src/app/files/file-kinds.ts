import { isImportedName } from '../../import/importers.ts';
import { isSvgFile } from './disk.ts';

export const SOUND_FILES = 'audio/*,video/*,.aif,.aiff,.aifc,.flac,.opus,.m4a,.mkv';

// Systems differ in the types that they know, so the ending counts too.
const AUDIO_NAME = /\.(wav|wave|aif[fc]?|flac|mp3|ogg|oga|opus|m4a|aac|weba)$/i;
const VIDEO_NAME = /\.(mp4|m4v|mov|mkv|webm|ogv)$/i;

/** Beyond either, a sound is streamed and not embedded. */
const LARGEST_SAMPLE = 64 * 2 ** 20;
const LONGEST_SAMPLE_SECONDS = 600;
/** No usual codec fits ten minutes into less. */
const SURELY_SHORT = 2 ** 20;
const PROBE_MS = 3000;

/** @throws {Error} if it is of no kind that we can use. */
export async function kindOfFile(file: File): Promise<'svg' | 'picture' | 'sample' | 'long'> {
  const { name, type, size } = file;
  if (isSvgFile(file)) return 'svg';
  if (isImportedName(name)) throw new Error('It is a piece of its own. Choose Open, or drop it alone.');
  if (type.startsWith('image/')) return 'picture';
  if (type.startsWith('audio/') || AUDIO_NAME.test(name)) {
    if (size < SURELY_SHORT) return 'sample';
    return size > LARGEST_SAMPLE || (await secondsIn(file)) > LONGEST_SAMPLE_SECONDS ? 'long' : 'sample';
  }
  if (type.startsWith('video/') || VIDEO_NAME.test(name)) return 'long';
  throw new Error('It is not an SVG file, a sound, a video or a picture.');
}

/** Not a number if the browser cannot tell, as for AIFF. */
async function secondsIn(file: File): Promise<number> {
  const probe = new Audio(URL.createObjectURL(file));
  await new Promise((resolve) => {
    probe.onloadedmetadata = probe.onerror = resolve;
    setTimeout(resolve, PROBE_MS);
  });
  const { duration, src } = probe;
  probe.removeAttribute('src');
  probe.load();
  URL.revokeObjectURL(src);
  return duration;
}
