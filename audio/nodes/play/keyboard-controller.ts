import type { Controller, ControllerSetup } from '../../node-type.ts';
import {
  A4,
  CHANNEL_PRESSURE,
  type ChannelMessage,
  CONTROL_CHANGE,
  channelMessage,
  KEY_PRESSURE,
  MAX_DATA,
  type MidiFilter,
  NOTE_OFF,
  NOTE_ON,
  PITCH_BEND,
} from './midi.ts';
import { type Key, VoiceAllocator } from './voice-allocator.ts';

const SUSTAIN = 64;
const ALL_SOUND_OFF = 120;
const RESET_CONTROLLERS = 121;
/** The mode changes that follow it release all notes too. */
const ALL_NOTES_OFF = 123;
const BEND_CENTRE = 8192;

/** A drum pad lets go in the same instant, and an envelope needs time to open. */
const SHORTEST_NOTE = 0.005;

type Settings = MidiFilter & { readonly legato: boolean };
type Expression = 'bend' | 'pressure';

/** Turns MIDI into each voice's `note`, `gate`, `velocity`, `bend` and `pressure`. */
export function keyboardController({ params, voices, set }: ControllerSetup<Settings>): Controller<Settings> {
  let settings = params;
  // Each channel bends and presses its own notes, which is what MPE controllers rely on.
  const expressions = { bend: new Map<string, number>(), pressure: new Map<string, number>() };

  const allocator = new VoiceAllocator(voices, {
    start(voice, { source, note, velocity }, taken) {
      set('note', note - A4, { voice });
      for (const [name, bySource] of Object.entries(expressions))
        set(name, bySource.get(source) ?? 0, { voice });
      if (taken && settings.legato) return;
      set('velocity', velocity, { voice });
      if (taken) set('gate', 0, { voice });
      set('gate', 1, { voice, hold: SHORTEST_NOTE });
    },
    stop: (voice) => set('gate', 0, { voice }),
  });

  function express(name: Expression, value: number, reaches: (key: Key | undefined) => boolean): void {
    for (const { index, key } of allocator.voices) {
      if (reaches(key)) set(name, value, { voice: index, glide: true });
    }
  }

  function expressChannel(name: Expression, source: string, value: number): void {
    expressions[name].set(source, value);
    express(name, value, (key) => (key?.source ?? source) === source);
  }

  function control({ source, first: controller, second: value }: ChannelMessage): void {
    if (controller === SUSTAIN) allocator.pedal(source, value >= 64);
    else if (controller === ALL_SOUND_OFF || controller >= ALL_NOTES_OFF) allocator.releaseAll(source);
    else if (controller === RESET_CONTROLLERS) {
      allocator.pedal(source, false);
      expressChannel('bend', source, 0);
      expressChannel('pressure', source, 0);
    }
  }

  function play(message: ChannelMessage): void {
    const { kind, source, first, second } = message;
    if (kind === NOTE_ON && second > 0) allocator.press({ source, note: first, velocity: second / MAX_DATA });
    else if (kind === NOTE_ON || kind === NOTE_OFF) allocator.release(source, first);
    else if (kind === CONTROL_CHANGE) control(message);
    else if (kind === CHANNEL_PRESSURE) expressChannel('pressure', source, first / MAX_DATA);
    else if (kind === KEY_PRESSURE) {
      express('pressure', second / MAX_DATA, (key) => key?.source === source && key.note === first);
    } else if (kind === PITCH_BEND) {
      // The wheel has one step fewer upwards, and must still reach its whole range.
      const offset = second * 128 + first - BEND_CENTRE;
      expressChannel('bend', source, offset / (offset > 0 ? BEND_CENTRE - 1 : BEND_CENTRE));
    }
  }

  function panic(): void {
    allocator.releaseAll();
    for (const [name, bySource] of Object.entries(expressions)) {
      bySource.clear();
      set(name, 0, { glide: true });
    }
  }

  return {
    receive(message) {
      const midi = channelMessage(message, settings);
      if (midi) play(midi);
      else if (message.type === 'panic') panic();
    },
    update(next) {
      // The keys that are down would be let go on a channel that is no longer heard.
      if (next.device !== settings.device || next.channel !== settings.channel) panic();
      settings = next;
    },
    display: () => ({
      notes: allocator.voices.flatMap(({ key, sounding }) => (key && sounding ? [key.note] : [])),
    }),
    // Voices outlive their controller when their number changes.
    dispose: panic,
  };
}
