// A Standard MIDI File, as the events that it lists.

export const [NOTE_OFF, NOTE_ON, KEY_PRESSURE, CONTROL_CHANGE, PROGRAM_CHANGE, CHANNEL_PRESSURE, PITCH_BEND] =
  [0x80, 0x90, 0xa0, 0xb0, 0xc0, 0xd0, 0xe0];
export const [SYSTEM_EXCLUSIVE, ESCAPE, META] = [0xf0, 0xf7, 0xff];

/** The kinds of meta event. */
export const META_KINDS = {
  text: 0x01,
  copyright: 0x02,
  trackName: 0x03,
  instrumentName: 0x04,
  lyric: 0x05,
  marker: 0x06,
  cuePoint: 0x07,
  port: 0x21,
  endOfTrack: 0x2f,
  tempo: 0x51,
  smpteOffset: 0x54,
  metre: 0x58,
  keySignature: 0x59,
} as const;

export interface MidiEvent {
  /** From the start of its track. */
  readonly tick: number;
  readonly status: number;
  /** For a meta event, its kind. */
  readonly kind?: number;
  /** What follows the status, or a meta or system exclusive event's length. */
  readonly data: ArrayLike<number>;
}

export interface MidiFile {
  /** 0 has one track, 1 has tracks that play together, and 2 has tracks that play one after another. */
  readonly format: number;
  readonly ticksPerBeat: number;
  /** Its ticks are fractions of a second, whatever the tempo. `ticksPerBeat` is then for 120 beats a minute. */
  readonly isTimecode?: boolean;
  readonly tracks: readonly (readonly MidiEvent[])[];
}

export const MICROSECONDS_A_MINUTE = 60e6;
