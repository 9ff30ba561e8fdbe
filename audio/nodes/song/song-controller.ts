import type { Controller, ControllerSetup } from '../../node-type.ts';

/**
 * What a `set` message can do to a song. `seek` takes a beat, and `count-in` the beats that the metronome
 * counts before each later seek. The rest are 1 or 0: `once` ignores the loop, and `endless` the end.
 */
export type SongCommand = 'seek' | 'count-in' | 'pause' | 'metronome' | 'once' | 'endless';

/** Enough to place what was played a moment ago, before a jump. */
const KEPT_STAMPS = 16;

/** Where a song was at a known time. */
export interface Stamp {
  /** On the context's clock. */
  readonly time: number;
  readonly beat: number;
  /** Beats a second from here on. */
  readonly speed: number;
  /** How many seeks it had done. */
  readonly seeks: number;
  /** It sets off here: after a pause, a seek, a count-in, or the end of its loop. */
  readonly starts: boolean;
  readonly ends: boolean;
}

/** Its display has recent stamps as five numbers each, which `songRemote` reads. */
export function songController({ set }: ControllerSetup<unknown>): Controller<unknown> {
  let [seeks, countIn] = [0, 0];
  let stamps: number[][] = [];
  return {
    receive(message) {
      if (message.type !== 'set' || !Number.isFinite(message.value)) return;
      const { name, value } = message;
      if (name === 'count-in') countIn = value;
      else if (name === 'seek') {
        set('seek-whole', Math.floor(value));
        set('seek-fraction', value - Math.floor(value));
        set('count-in', countIn);
        set('seeks', ++seeks);
      } else if (['pause', 'metronome', 'once', 'endless'].includes(name)) set(name, value);
    },
    event({ time, values: [whole = 0, fraction = 0, speed = 0, done = 0, change = 0] }) {
      stamps = [...stamps.slice(1 - KEPT_STAMPS), [time, whole + fraction, speed, done, change]];
    },
    display: () => ({ stamps: stamps.flat(), seeks: [seeks] }),
  };
}
