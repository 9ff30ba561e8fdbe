import type { Patch } from '../../../graph/patch.ts';
import { arrangementOf } from '../../../graph/song/arrangement.ts';
import { beatAt, secondsAt } from '../../../graph/song/time.ts';
import type { Engine } from '../../engine.ts';
import type { Progress } from '../../node-type.ts';
import { type SongRemote, songRemote } from './song-remote.ts';

const known = new WeakMap<Patch, Progress>();

/** One for each patch, so that a player and the element around it agree. */
export function songProgress(patch: Patch): Progress {
  const progress = known.get(patch) ?? createProgress(patch);
  known.set(patch, progress);
  return progress;
}

function createProgress(patch: Patch): Progress {
  let remote: SongRemote | undefined;
  /** The beat that it was last sent to. */
  let start = 0;
  return {
    get length() {
      const { tempos, end } = arrangementOf(patch);
      return end > 0 ? secondsAt(tempos, end) : Number.POSITIVE_INFINITY;
    },
    get position() {
      return Math.min(secondsAt(arrangementOf(patch).tempos, remote?.beat() ?? start), this.length);
    },
    get hasEnded() {
      return remote?.hasEnded() ?? false;
    },
    seek(seconds) {
      start = beatAt(arrangementOf(patch).tempos, Math.min(seconds, this.length));
      remote?.send('seek', start);
    },
    follow(engine: Engine | undefined) {
      remote = engine && songRemote(engine, arrangementOf(patch).song?.id ?? '');
      if (!engine) start = 0;
      remote?.send('seek', start);
      // A display gives nothing until it has been asked once.
      engine?.settled().then(
        () => remote?.beat(),
        () => undefined,
      );
    },
  };
}
