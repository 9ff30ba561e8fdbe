import { clamp } from '../../../graph/values/taper.ts';
import { defineNode } from '../../define-node.ts';
import type { Controller, ControllerSetup } from '../../node-type.ts';
import { velocityOf } from '../parts/notes.ts';
import { A4, CHANNELS, MAX_DATA, type MidiFilter, NOTE_OFF, NOTE_ON } from './midi.ts';

const TICK = 0xf8;
const START = 0xfa;
const STOP = 0xfc;
/** Semitones a second. */
const SETTLED = 20;

function sender({ params, services, report }: ControllerSetup<MidiFilter>): Controller<MidiFilter> {
  let settings = params;
  let isRunning = false;
  // Messages wait until their sound is heard. One that is sent in between must not overtake them.
  let latest = 0;
  const notes = new Map<number, number>();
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

  function tick(): void {
    if (!isRunning) send(START);
    isRunning = true;
    send(TICK);
  }

  function silence(): void {
    for (const voice of notes.keys()) release(voice);
  }

  function stop(): void {
    silence();
    if (isRunning) send(STOP);
    isRunning = false;
  }

  return {
    event({ name, voice, values, delay }) {
      latest = delay;
      if (name === 'note') play(voice, values);
      else if (name === 'release') release(voice);
      else tick();
    },
    receive(message) {
      if (message.type === 'panic') silence();
    },
    update(next) {
      if (next.device !== settings.device) stop();
      else if (next.channel !== settings.channel) silence();
      settings = next;
    },
    dispose: stop,
  };
}

export const midiOut = defineNode({
  type: 'midi-out',
  title: 'MIDI out',
  family: 'play',
  help: "Sends notes to a MIDI synthesizer or drum machine, and MIDI clock from a clock's ticks.",
  midi: 'output',
  inputs: { pitch: 'pitch', gate: 'gate', velocity: 'control', ticks: 'gate' },
  params: {
    device: { default: '', device: 'output', help: 'The MIDI device to send to. Empty means any.' },
    channel: { default: '1', options: CHANNELS },
  },
  channels: 1,
  controller: sender,
  modular({ pitch, gate, velocity, ticks }, dsp) {
    // MIDI has no slide, so a sliding note is sent as it arrives and not as a run of semitones.
    const isSettled = pitch
      .sub(dsp.previous(pitch))
      .abs()
      .lt(SETTLED / dsp.sampleRate);
    const strikes = dsp.rising(gate);
    const note = dsp.hold(pitch.round(), strikes.or(isSettled));
    const moves = gate.isHigh().and(note.ne(dsp.previous(note)));
    dsp.emit('note', strikes.or(moves), note, velocityOf(dsp, velocity));
    dsp.emit('release', dsp.falling(gate));
    dsp.emit('tick', dsp.rising(ticks).and(dsp.voice.eq(0)));
    return {};
  },
});
