import { messageOf } from '../../common/errors.ts';
import type { AudioHost } from '../host.ts';
import { hasBrowser, nativeHost } from './native.ts';

/** The browser's own Web Audio where there is one, else Node's. */
export async function localHost(): Promise<AudioHost> {
  if (hasBrowser()) return nativeHost;
  try {
    return (await import('./node.ts')).nodeHost;
  } catch (error) {
    const [reason] = messageOf(error).split('\n');
    throw new Error(
      'Outside a browser, a compressor, convolver or 3D panner, a Web Audio type of your own, and an AAC file need the package ' +
        `node-web-audio-api, and on Linux the ALSA library (libasound2). It could not be loaded: ${reason}`,
    );
  }
}
