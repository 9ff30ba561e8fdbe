// Between a channel's messages and the controls of a clip.

import { type ControlChange, controllerOf, controlOf } from '../song/note-words.ts';
import { clamp } from '../values/taper.ts';
import { CHANNEL_PRESSURE, CONTROL_CHANGE, type MidiEvent, PITCH_BEND, PROGRAM_CHANGE } from './events.ts';
import { BEND_RANGE, COARSE_TUNING, FINE_TUNING, followParameters } from './registered-parameters.ts';

const BEND_CENTRE = 8192;
const DATA_ENTRY = [6, 38, 96, 97];
const PARAMETER_NUMBERS = [98, 99, 100, 101];

/** The controllers and values that set a registered parameter. */
const settingOf = (parameter: number, coarse: number, fine: number): [number, number][] => [
  [101, 0],
  [100, parameter],
  [6, coarse],
  [38, fine],
];

/** Gathers what one channel is told, apart from its notes. Give it the messages in order of time. */
export class ChannelControls {
  readonly controls: ControlChange[] = [];
  /** In semitones, from the registered parameters for fine and coarse tuning. */
  readonly tuning: { at: number; value: number }[] = [];
  readonly #follow = followParameters();
  readonly #offsets = { fine: 0, coarse: 0 };

  /** Tells whether the message is kept. */
  receive(at: number, { status, data }: MidiEvent): boolean {
    const [kind, first = 0, second = 0] = [status & 0xf0, data[0], data[1]];
    if (kind === CONTROL_CHANGE) return this.#control(at, first, second);
    if (kind === PITCH_BEND)
      this.controls.push({ at, control: 'bend', value: second * 128 + first - BEND_CENTRE });
    else this.controls.push({ at, control: kind === PROGRAM_CHANGE ? 'program' : 'pressure', value: first });
    return true;
  }

  #control(at: number, controller: number, value: number): boolean {
    const change = this.#follow(controller, value);
    const keep = (number: number, setting: number): unknown =>
      this.controls.push({ at, control: controlOf(number), value: setting });
    if (!change) {
      if (![...DATA_ENTRY, ...PARAMETER_NUMBERS].includes(controller)) keep(controller, value);
      return !DATA_ENTRY.includes(controller);
    }
    const { parameter, coarse, fine } = change;
    if (parameter === BEND_RANGE) {
      const [range, last] = [Math.min(127, coarse + fine / 100), this.controls.at(-1)];
      // The semitones and the cents arrive apart, and are one change.
      if (last?.control === 'bend-range' && last.at === at) this.controls.pop();
      this.controls.push({ at, control: 'bend-range', value: range });
      return true;
    }
    if (parameter === FINE_TUNING) this.#offsets.fine = (coarse * 128 + fine) / BEND_CENTRE - 1;
    else if (parameter === COARSE_TUNING) this.#offsets.coarse = coarse - 64;
    else return false;
    for (const [number, setting] of settingOf(parameter, coarse, fine)) keep(number, setting);
    this.tuning.push({ at, value: this.#offsets.fine + this.#offsets.coarse });
    return true;
  }
}

/** The messages that make a change, with the channel left at 0. */
export function messagesOf({ control, value }: ControlChange): number[][] {
  const whole = Math.round(value);
  if (control === 'program') return [[PROGRAM_CHANGE, whole]];
  if (control === 'pressure') return [[CHANNEL_PRESSURE, whole]];
  if (control === 'bend') return [[PITCH_BEND, (whole + BEND_CENTRE) & 0x7f, (whole + BEND_CENTRE) >> 7]];
  if (control !== 'bend-range') return [[CONTROL_CHANGE, controllerOf(control) ?? 0, whole]];
  const cents = clamp(Math.round((value % 1) * 100), 0, 99);
  return settingOf(BEND_RANGE, Math.floor(value), cents).map((pair) => [CONTROL_CHANGE, ...pair]);
}
