import type { Controller, ControllerSetup } from '../../node-type.ts';

/**
 * What a `set` message can do to a song. `seek` takes a beat, and `count-in` the beats that the metronome
 * counts before each later seek. The rest are 1 or 0: `once` ignores the loop, and `endless` the end.
 */
export type SongCommand = 'seek' | 'count-in' | 'pause' | 'metronome' | 'once' | 'endless';

/** Enough to place what was played a moment ago, before a jump. */
const KEPT_STAMPS = 16;

/**
 * Its display has `stamps`: recent moments as four numbers each, which are the time on the context's clock,
 * the beat then, the beats a second from there on, and how many seeks had been done.
 */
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
    event({ time, values: [whole = 0, fraction = 0, speed = 0, done = 0] }) {
      stamps = [...stamps.slice(1 - KEPT_STAMPS), [time, whole + fraction, speed, done]];
    },
    display: () => ({ stamps: stamps.flat(), 'seeks-asked': [seeks] }),
  };
}
