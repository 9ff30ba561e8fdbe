// The song's time, as it travels over implicit cables.
import type { Ports } from '../../../graph/node-spec.ts';
import type { Value } from '../../dsp/value.ts';
import { implicitValue } from '../parts/implicit.ts';

/** A cable carries single precision, which after an hour is a dozen samples coarse. So a beat goes in two parts. */
export interface Position {
  readonly whole: Value;
  readonly fraction: Value;
}

export interface SongTime extends Position {
  /** It closes for the sample before each jump, so that no note is held across one. */
  readonly playing: Value;
  /** 1 in the sample in which the position has jumped: at a seek, and at the start of a loop. */
  readonly jumped: Value;
  /** Bars since the start, with the share of this one that has passed. */
  readonly bar: Position;
  readonly beatsInBar: Value;
  /** Beats a sample. */
  readonly rate: Value;
}

/** They are gates, as a cable to a gate is never faded in. */
export const SONG_PORTS = {
  'song-beat': 'gate',
  'song-fraction': 'gate',
  'song-playing': 'gate',
  'song-jumped': 'gate',
  'song-bar': 'gate',
  'song-bar-fraction': 'gate',
  'song-bar-beats': 'gate',
  'song-rate': 'gate',
} as const satisfies Ports;

type SongPort = keyof typeof SONG_PORTS;

export function songTimeOf(inputs: object): SongTime {
  const at = (port: SongPort): Value => implicitValue(inputs, port);
  return {
    whole: at('song-beat'),
    fraction: at('song-fraction'),
    playing: at('song-playing'),
    jumped: at('song-jumped'),
    bar: { whole: at('song-bar'), fraction: at('song-bar-fraction') },
    beatsInBar: at('song-bar-beats'),
    rate: at('song-rate'),
  };
}

export const songOutputs = ({
  whole,
  fraction,
  playing,
  jumped,
  bar,
  beatsInBar,
  rate,
}: SongTime): Record<SongPort, Value> => ({
  'song-beat': whole,
  'song-fraction': fraction,
  'song-playing': playing,
  'song-jumped': jumped,
  'song-bar': bar.whole,
  'song-bar-fraction': bar.fraction,
  'song-bar-beats': beatsInBar,
  'song-rate': rate,
});

/** In single precision, and yet with the right sign however close the two are. */
export const beatsBetween = (from: Position, to: Position): Value =>
  to.whole.sub(from.whole).add(to.fraction.sub(from.fraction));

export const preciseBeat = ({ whole, fraction }: Position): Value => whole.precise().add(fraction);

export function positionOf(beat: Value): Position {
  const whole = beat.floor();
  return { whole: whole.single(), fraction: beat.sub(whole).single() };
}
