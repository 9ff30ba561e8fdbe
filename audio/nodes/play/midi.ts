import type { ChoiceParam, NumberParam, TextParam } from '../../../graph/node-spec.ts';
import type { Message } from '../../panel.ts';

/** The upper half of a status byte. The lower half is the channel. */
export const NOTE_OFF = 0x80;
export const NOTE_ON = 0x90;
export const KEY_PRESSURE = 0xa0;
export const CONTROL_CHANGE = 0xb0;
export const PROGRAM_CHANGE = 0xc0;
export const CHANNEL_PRESSURE = 0xd0;
export const PITCH_BEND = 0xe0;

/** Whole messages, for following a clock. */
export const [TICK, START, CONTINUE, STOP] = [0xf8, 0xfa, 0xfb, 0xfc];

/** Controllers. From All Sound Off upwards they are commands, and no knob sends them. */
export const SUSTAIN = 64;
export const ALL_SOUND_OFF = 120;
export const RESET_CONTROLLERS = 121;
export const ALL_NOTES_OFF = 123;

export const BEND_CENTRE = 8192;

/** The note number of pitch 0. */
export const A4 = 69;
export const MAX_DATA = 127;

export const CHANNELS = Array.from({ length: 16 }, (_, index) => String(index + 1));

export const midiFilter: { readonly device: TextParam; readonly channel: ChoiceParam } = {
  device: { default: '', device: 'input', help: 'The MIDI device to listen to. Empty means any.' },
  channel: { default: 'any', options: ['any', ...CHANNELS] },
};

export const controllerNumber = (help: string): NumberParam & { readonly fixed: true } => ({
  default: 1,
  min: 0,
  max: ALL_SOUND_OFF - 1,
  step: 1,
  fixed: true,
  help,
});

export interface MidiFilter {
  readonly device: string;
  readonly channel: string;
}

/** Tells the players apart. The page's own keys are the device with no name. */
export interface MidiSource {
  readonly device: string;
  /** From 0. */
  readonly channel: number;
}

export interface ChannelMessage extends MidiSource {
  readonly kind: number;
  readonly first: number;
  readonly second: number;
}

/** A message that passes the filter. One that names no device comes from the page, and always does. */
export function channelMessage(message: Message, filter: MidiFilter): ChannelMessage | undefined {
  if (message.type !== 'midi') return undefined;
  const [status = 0, first = 0, second = 0] = Array.from(message.data);
  const channel = CHANNELS[status & 0x0f];
  const { device } = message;
  const passes = ['', device].includes(filter.device) && ['any', channel].includes(filter.channel);
  if (device !== undefined && !passes) return undefined;
  return { kind: status & 0xf0, device: device ?? '', channel: status & 0x0f, first, second };
}
