import type { Engine } from '../../../audio/engine.ts';
import type { Services } from '../../../audio/host.ts';
import type { Playback } from './sound.ts';

/**
 * Only Play opens the microphone. A browser that has been given it once does not ask again, so a node
 * that arrives in a paste would otherwise be listening before the user had seen it.
 */
export function microphoneOnPlay(sound: () => Playback): Services['microphone'] {
  let listener: Engine | undefined;
  return async (audio) => {
    const { state, engine } = sound();
    if (state.peek() === 'starting') listener = engine.peek();
    if (listener !== engine.peek()) throw new Error('Press Stop and then Play, to let this node listen.');
    return navigator.mediaDevices.getUserMedia({ audio });
  };
}
