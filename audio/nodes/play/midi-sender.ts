import { clamp } from '../../../graph/values/taper.ts';
import type { Controller, ControllerSetup, NodeEvent } from '../../node-type.ts';
import {
  A4,
  BEND_CENTRE,
  CHANNEL_PRESSURE,
  CHANNELS,
  CONTINUE,
  CONTROL_CHANGE,
  MAX_DATA,
  type MidiFilter,
  NOTE_OFF,
  NOTE_ON,
  PITCH_BEND,
  START,
  STOP,
  SUSTAIN,
  TICK,
} from './midi.ts';

type Settings = MidiFilter & { readonly controller: number };

/** The controller of `midi-out`, which turns its recipe's events into MIDI. */
export function midiSender({ params, services, report }: ControllerSetup<Settings>): Controller<Settings> {
  let settings = params;
  let clock: 'stopped' | 'running' | 'paused' = 'stopped';
  // Messages wait until their sound is heard. One that is sent in between must not overtake them.
  let latest = 0;
  const notes = new Map<number, number>();
  /** The last value of each kind that was sent. */
  const sent = { bend: 0, pressure: 0, control: 0 };
  if (!services.sendMidi) report({ kind: 'warning', text: 'MIDI cannot be sent from here.' });

  const send = (...data: number[]): void => services.sendMidi?.(data, settings.device, latest);
  const onChannel = (kind: number): number => kind + CHANNELS.indexOf(settings.channel);

  function release(voice: number): void {
    const note = notes.get(voice);
    notes.delete(voice);
    if (note !== undefined && ![...notes.values()].includes(note)) send(onChannel(NOTE_OFF), note, 0);
  }

  function play(voice: number, [pitch = 0, velocity = 1]: readonly number[]): void {
    const note = clamp(pitch + A4, 0, MAX_DATA);
    if (notes.get(voice) === note) return;
    // The new note comes before the end of the old one, which a synthesizer takes as legato.
    send(onChannel(NOTE_ON), note, clamp(Math.round(velocity * MAX_DATA), 1, MAX_DATA));
    release(voice);
    notes.set(voice, note);
  }

  function express(name: keyof typeof sent, value = 0): void {
    sent[name] = value;
    const wheel = Math.min(value, BEND_CENTRE - 1) + BEND_CENTRE;
    if (name === 'bend') send(onChannel(PITCH_BEND), wheel & 0x7f, wheel >> 7);
    else if (name === 'pressure') send(onChannel(CHANNEL_PRESSURE), value);
    else send(onChannel(CONTROL_CHANGE), settings.controller, value);
  }

  function tick(): void {
    // A clock that was paused goes on from where it was, and so must whatever follows it.
    if (clock !== 'running') send(clock === 'paused' ? CONTINUE : START);
    clock = 'running';
    send(TICK);
  }

  function halt(state: 'paused' | 'stopped'): void {
    if (clock === 'running') send(STOP);
    if (clock !== 'stopped') clock = state;
  }

  /** A fader may stay where it is, but a pedal would hold notes, and a wheel leave them out of tune. */
  function silence(): void {
    for (const voice of notes.keys()) release(voice);
    if (sent.bend) express('bend');
    if (sent.pressure) express('pressure');
    if (sent.control && settings.controller === SUSTAIN) express('control');
  }

  function stop(): void {
    silence();
    halt('stopped');
  }

  function event({ name, voice, values, delay }: NodeEvent): void {
    latest = delay;
    if (name === 'note') play(voice, values);
    else if (name === 'release') release(voice);
    else if (name === 'tick') tick();
    else if (name === 'pause') halt('paused');
    else express(name as keyof typeof sent, values[0]);
  }

  return {
    event,
    receive(message) {
      if (message.type === 'panic') silence();
    },
    update(next) {
      if (next.device !== settings.device) stop();
      else if (next.channel !== settings.channel || next.controller !== settings.controller) silence();
      settings = next;
    },
    dispose: stop,
  };
}
