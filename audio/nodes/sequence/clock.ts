import { countPort } from '../../../graph/implicit/implicit.ts';
import { defineNode } from '../../define-node.ts';
import type { Value } from '../../dsp/value.ts';
import { boxes, reading, wholePanel } from '../parts/drawing.ts';
import { isCabled } from '../parts/implicit.ts';
import { PULSE_PORTS, STEPS_PER_BEAT, songPulses, TICKS_PER_BEAT } from '../song/pulses.ts';
import { SONG_PORTS, songTimeOf } from '../song/song-time.ts';
import { columnOf, columnsOf } from './grid.ts';
import { retrigger } from './steps.ts';

const BEATS = 4;
const MIDI_TICKS = TICKS_PER_BEAT * BEATS;

/** Far less than a sample, and more than rounding: a step that falls on a sample is not put off to the next. */
const NUDGE = 1e-8;

export const clock = defineNode({
  type: 'clock',
  family: 'sequence',
  help: 'Keeps the tempo, like a metronome: a pulse for each step, beat and bar, with swing or shuffle. Its ticks, 24 a beat, are for MIDI out.',
  inputs: { reset: 'gate' },
  outputs: { out: 'gate', beat: 'gate', bar: 'gate', ticks: 'gate' },
  params: {
    tempo: { default: 120, min: 20, max: 300, unit: 'bpm' },
    swing: {
      default: 0,
      min: 0,
      max: 0.5,
      help: 'How late every second step is, in steps. 0.33 is a triplet feel.',
    },
    step: { default: '1/16', options: ['1/2', '1/4', '1/8', '1/8 triplet', '1/16', '1/16 triplet', '1/32'] },
    run: { default: true },
    follow: {
      default: false,
      hidden: true,
      help: "Takes the song's tempo and position in place of its own, so that what it drives is at the right step after a seek.",
    },
  },
  implicit: { inputs: SONG_PORTS, listens: ({ follow }) => follow === true, counted: PULSE_PORTS },
  panel: {
    height: 8,
    draw: (view) => boxes('ink-cell', columnsOf(wholePanel(view), BEATS, 3), 3),
    animate: (view) =>
      boxes('ink-on', [columnOf(wholePanel(view), reading(view.display, 'beat'), BEATS, 3)], 3),
  },
  channels: 1,
  modular(inputs, dsp) {
    const { reset, tempo, swing, step } = inputs;
    const running = dsp.setting(({ run }) => Number(run));
    if (inputs.follow && isCabled(dsp, 'song-playing')) {
      const time = songTimeOf(inputs);
      dsp.show('beat', time.bar.fraction.mul(BEATS).floor());
      return songPulses(dsp, { ...time, playing: time.playing.and(running) }, STEPS_PER_BEAT[step], swing);
    }
    const restart = dsp.rising(reset);
    // Every output is cut from this one phase, so they cannot drift apart.
    const beatsPerMinute = tempo.max(0).mul(running).precise();
    const bar = dsp.phasor(beatsPerMinute.div(60 * BEATS), restart).precisePhase.add(NUDGE);
    const pulse = (isHigh: Value): Value => retrigger(dsp, isHigh.and(running), restart);
    const evenly = (count: number): Value => pulse(bar.mul(count).fract().lt(0.5));

    // Steps go in pairs. Swing moves the second, and each is open for half of what it gets.
    const inPair = bar.mul(BEATS * STEPS_PER_BEAT[step]).mod(2);
    const second = swing.clamp(0, 0.9).precise().add(1);
    const isFirst = inPair.lt(second.mul(0.5));
    const isSecond = inPair.ge(second).and(inPair.lt(second.mix(2, 0.5)));

    dsp.show('beat', bar.fract().mul(BEATS).floor().single());
    return {
      out: pulse(isFirst.or(isSecond)),
      beat: evenly(BEATS),
      bar: evenly(1),
      ticks: evenly(MIDI_TICKS),
      ...Object.fromEntries(PULSE_PORTS.map((port) => [countPort(port), 0])),
    };
  },
});
