import type { Controller, ControllerSetup } from '../../node-type.ts';
import { AT_REST, type InputChannel, InputDevice } from './input-device.ts';
import {
  A4,
  ALL_NOTES_OFF,
  ALL_SOUND_OFF,
  BEND_CENTRE,
  CHANNEL_PRESSURE,
  type ChannelMessage,
  CONTROL_CHANGE,
  channelMessage,
  KEY_PRESSURE,
  MAX_DATA,
  type MidiFilter,
  type MidiSource,
  NOTE_OFF,
  NOTE_ON,
  PITCH_BEND,
  RESET_CONTROLLERS,
  SUSTAIN,
} from './midi.ts';
import { VoiceAllocator } from './voice-allocator.ts';

/** MPE sends a finger's place along its key as this controller. */
const SLIDE = 74;

/** A drum pad lets go in the same instant, and an envelope needs time to open. */
const SHORTEST_NOTE = 0.005;

type Settings = MidiFilter & { readonly legato: boolean; readonly mpe?: boolean };

/** `bend` is the wheels' place. The recipe scales `bend-by-knob` by its knob, and `bend-in-semitones` has its device's own range. */
const BENDS = ['bend', 'bend-by-knob', 'bend-in-semitones'] as const;
const EXPRESSIONS = [...BENDS, 'pressure', 'slide'] as const;
type ExpressionName = (typeof EXPRESSIONS)[number];

const SHARE_OF: Record<ExpressionName, (channel: InputChannel) => number> = {
  bend: ({ bend }) => bend,
  'bend-by-knob': ({ bend, bendRange }) => (bendRange === undefined ? bend : 0),
  'bend-in-semitones': ({ bend, bendRange = 0 }) => bend * bendRange,
  pressure: ({ pressure }) => pressure,
  slide: ({ slide }) => slide,
};

/** Turns MIDI into each voice's `note`, `gate`, `velocity` and expressions. */
export function keyboardController({ params, voices, set }: ControllerSetup<Settings>): Controller<Settings> {
  let settings = params;
  const devices = new Map<string, InputDevice>();

  function deviceOf({ device }: MidiSource): InputDevice {
    const known = devices.get(device) ?? new InputDevice(settings.mpe === true);
    devices.set(device, known);
    return known;
  }

  /** A note follows its own channel, and in MPE its zone's master channel too. */
  const channelsOf = (source: MidiSource): number[] =>
    [source.channel, deviceOf(source).masterOf(source.channel) ?? []].flat();
  const follows = (key: MidiSource, { device, channel }: MidiSource): boolean =>
    key.device === device && channelsOf(key).includes(channel);

  function valueFor(name: ExpressionName, source: MidiSource): number {
    const { channels } = deviceOf(source);
    const sum = channelsOf(source).reduce(
      (total, channel) => total + SHARE_OF[name](channels[channel] ?? AT_REST),
      0,
    );
    return name.startsWith('bend-') ? sum : Math.max(-1, Math.min(1, sum));
  }

  const allocator = new VoiceAllocator(voices, {
    start(voice, key, taken) {
      set('note', key.note - A4, { voice });
      for (const name of EXPRESSIONS) set(name, valueFor(name, key), { voice });
      if (taken && settings.legato) return;
      set('velocity', key.velocity, { voice });
      if (taken) set('gate', 0, { voice });
      set('gate', 1, { voice, hold: SHORTEST_NOTE });
    },
    stop: (voice) => set('gate', 0, { voice }),
    // A keyboard that hears every channel is in what MIDI calls omni mode, where a pedal holds them all.
    isSustained: (key) => deviceOf(key).channels.some(({ isPedalDown }) => isPedalDown),
  });

  function express(
    source: MidiSource,
    change: Partial<InputChannel>,
    names: readonly ExpressionName[],
  ): void {
    Object.assign(deviceOf(source).channels[source.channel] ?? {}, change);
    for (const { index, key = source } of allocator.voices) {
      if (!follows(key, source)) continue;
      for (const name of names) set(name, valueFor(name, key), { voice: index, glide: true });
    }
  }

  function control(message: ChannelMessage): void {
    const { channel, first: controller, second: value } = message;
    if (deviceOf(message).configure(channel, controller, value)) express(message, {}, BENDS);
    else if (controller === SLIDE) express(message, { slide: value / MAX_DATA }, ['slide']);
    else if (controller === SUSTAIN) express(message, { isPedalDown: value >= 64 }, []);
    else if (controller === RESET_CONTROLLERS) express(message, AT_REST, EXPRESSIONS);
    else if (controller === ALL_SOUND_OFF) allocator.silence((key) => follows(key, message));
    // The mode changes that come after All Notes Off imply it.
    else if (controller >= ALL_NOTES_OFF) allocator.release((key) => follows(key, message));
    allocator.settle();
  }

  function play(message: ChannelMessage): void {
    const { kind, device, channel, first, second } = message;
    const isKey = (key?: MidiSource & { note: number }): boolean =>
      key?.note === first && key.device === device && key.channel === channel;
    if (kind === NOTE_ON && second > 0)
      allocator.press({ device, channel, note: first, velocity: second / MAX_DATA });
    else if (kind === NOTE_ON || kind === NOTE_OFF) allocator.release(isKey);
    else if (kind === CONTROL_CHANGE) control(message);
    else if (kind === CHANNEL_PRESSURE) express(message, { pressure: first / MAX_DATA }, ['pressure']);
    else if (kind === KEY_PRESSURE) {
      const voice = allocator.voices.find(({ key }) => isKey(key))?.index;
      if (voice !== undefined) set('pressure', second / MAX_DATA, { voice, glide: true });
    } else if (kind === PITCH_BEND) {
      // The wheel has one step fewer upwards, and must still reach its whole range.
      const offset = second * 128 + first - BEND_CENTRE;
      express(message, { bend: offset / (offset > 0 ? BEND_CENTRE - 1 : BEND_CENTRE) }, BENDS);
    }
  }

  /** Zones and ranges stay, since a device states them only once. */
  function panic(): void {
    for (const { channels } of devices.values())
      for (const channel of channels) Object.assign(channel, AT_REST);
    allocator.silence(() => true);
    for (const name of EXPRESSIONS) set(name, 0, { glide: true });
  }

  return {
    receive(message) {
      const midi = channelMessage(message, settings);
      if (midi) play(midi);
      else if (message.type === 'panic') panic();
    },
    update(next) {
      // The keys that are down would be let go on a channel that is no longer heard.
      if (next.device !== settings.device || next.channel !== settings.channel || next.mpe !== settings.mpe) {
        panic();
        devices.clear();
      }
      settings = next;
    },
    display: () => ({
      notes: allocator.voices.flatMap(({ key, sounding }) => (key && sounding ? [key.note] : [])),
    }),
    // Voices outlive their controller when their number changes.
    dispose: panic,
  };
}
