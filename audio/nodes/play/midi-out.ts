import { defineNode } from '../../define-node.ts';
import type { Value } from '../../dsp/value.ts';
import { type AnyDsp, NEVER, samplesSince } from '../parts/envelopes.ts';
import { velocityOf } from '../parts/notes.ts';
import { BEND_CENTRE, CHANNELS, controllerNumber, MAX_DATA } from './midi.ts';
import { midiSender } from './midi-sender.ts';

/** Semitones a second. */
const SETTLED = 20;
/** A MIDI cable carries a thousand messages a second, and notes must get through too. */
const CONTROL_SECONDS = 0.005;
/** Longer than a tick at a clock's slowest tempo, which is an eighth of a second. */
const PAUSE_SECONDS = 0.15;

/** Emits a whole number at the start and when it has changed, but not more often than the cable can bear. */
function emitChanges(dsp: AnyDsp, name: string, value: Value): void {
  const [last, wait] = [dsp.state(NEVER), dsp.state()];
  const isDue = wait.le(0).and(value.ne(last));
  last.set(isDue.select(value, last));
  wait.set(isDue.select(CONTROL_SECONDS * dsp.sampleRate, wait.sub(1).max(0)));
  dsp.emit(name, isDue.and(dsp.voice.eq(0)), value);
}

/** The ticks have paused once the next is well overdue. */
function emitClock(dsp: AnyDsp, ticks: Value): void {
  const tick = dsp.rising(ticks).and(dsp.voice.eq(0));
  const patience = dsp.state();
  const interval = dsp.previous(samplesSince(dsp, tick));
  const allowed = patience
    .gt(0)
    .select(interval.mul(2), 0)
    .max(PAUSE_SECONDS * dsp.sampleRate);
  dsp.emit('tick', tick);
  dsp.emit('pause', dsp.falling(patience.set(tick.select(allowed, patience.sub(1).max(0))).gt(0)));
}

export const midiOut = defineNode({
  type: 'midi-out',
  title: 'MIDI out',
  family: 'play',
  help: "Sends notes, bend, pressure and a controller to a MIDI synthesizer or drum machine, and MIDI clock from a clock's ticks.",
  midi: 'output',
  inputs: {
    pitch: 'pitch',
    gate: 'gate',
    velocity: 'control',
    ticks: 'gate',
    bend: 'control',
    pressure: 'control',
    control: 'control',
  },
  params: {
    device: {
      default: '',
      device: 'output',
      help: 'The MIDI device to send to. Empty means the first one only.',
    },
    channel: { default: '1', options: CHANNELS },
    controller: controllerNumber('Which one the input "control" moves, from 0 to 1. The mod wheel is 1.'),
  },
  channels: 1,
  controller: midiSender,
  modular({ pitch, gate, velocity, ticks, bend, pressure, control }, dsp) {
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
    emitClock(dsp, ticks);
    if (dsp.connected('bend')) emitChanges(dsp, 'bend', bend.clamp(-1, 1).mul(BEND_CENTRE).round());
    for (const [name, value] of [
      ['pressure', pressure],
      ['control', control],
    ] as const)
      if (dsp.connected(name)) emitChanges(dsp, name, value.clamp(0, 1).mul(MAX_DATA).round());
    return {};
  },
});
