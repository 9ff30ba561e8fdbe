// How a song follows a MIDI clock, which `sync-in` brings to it over implicit cables.
import type { Ports } from '../../../graph/node-spec.ts';
import type { Dsp } from '../../dsp/dsp.ts';
import type { Value } from '../../dsp/value.ts';
import { implicitValue } from '../parts/implicit.ts';
import { TICKS_PER_BEAT } from './pulses.ts';

/** MIDI's system messages. A song position counts sixteenth notes. */
export const [SONG_POSITION, TICK, START, CONTINUE, STOP] = [0xf2, 0xf8, 0xfa, 0xfb, 0xfc];
export const TICKS_PER_SIXTEENTH = TICKS_PER_BEAT / 4;

export const SYNC_PORTS = {
  'sync-running': 'gate',
  'sync-seeks': 'gate',
  'sync-ticks': 'gate',
  'sync-rate': 'gate',
} as const satisfies Ports;

export interface Sync {
  readonly running: Value;
  /** It changes whenever the song must jump to `beat`. */
  readonly seeks: Value;
  /** Of the latest tick. */
  readonly beat: Value;
  /** Beats a sample, or 0 until two ticks have come. */
  readonly rate: Value;
}

export function syncOf(inputs: object, dsp: Pick<Dsp, 'connected'>): Sync | undefined {
  if (!dsp.connected('sync-running')) return undefined;
  const at = (port: keyof typeof SYNC_PORTS): Value => implicitValue(inputs, port);
  const beat = at('sync-ticks').precise().div(TICKS_PER_BEAT);
  return { running: at('sync-running'), seeks: at('sync-seeks'), beat, rate: at('sync-rate') };
}

/** If the ticks stop coming, the song runs on for this many beats, and waits. */
const COAST = 0.25;

/** A phase-locked loop: the ticks' own rate, trimmed so as to make up within about a beat what the song is behind. */
export function followSync(dsp: Dsp, sync: Sync, beat: Value, ownRate: Value): Value {
  const gap = sync.beat.sub(beat).single();
  const ticks = sync.beat.single();
  const behind = dsp.hold(gap, ticks.ne(dsp.previous(ticks)));
  const rate = sync.rate.select(sync.rate, ownRate).mul(behind.mul(2).clamp(-0.5, 1).add(1));
  return gap.gt(-COAST).select(rate, 0);
}
