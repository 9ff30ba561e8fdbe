import { defineNode } from '../../define-node.ts';
import type { Operand, Value } from '../../dsp/value.ts';
import { boxes, reading, wholePanel } from '../parts/drawing.ts';
import { isCabled } from '../parts/implicit.ts';
import { STEPS_PER_BEAT, songPulses, swung, TICKS_PER_BEAT } from '../song/pulses.ts';
import { SONG_PORTS, songTimeOf } from '../song/song-time.ts';
import { columnOf, columnsOf } from './grid.ts';
import { retrigger } from './steps.ts';

const BEATS = 4;
const MIDI_TICKS = TICKS_PER_BEAT * BEATS;

/** Far less than a sample, and more than rounding: a step that falls on a sample is not put off to the next. */
const NUDGE = 1e-8;
/** A cable can bring the tempo to 0, where a step would have no end. */
const SLOWEST_TEMPO = 0.01;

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
  implicit: { inputs: SONG_PORTS, listens: ({ follow }) => follow === true },
  panel: {
    height: 8,
    draw: (view) => boxes('ink-cell', columnsOf(wholePanel(view), BEATS, 3), 3),
    animate: (view) =>
      boxes('ink-on', [columnOf(wholePanel(view), reading(view.display, 'beat'), BEATS, 3)], 3),
  },
  channels: 1,
  hosted: {
    role: 'time',
    recipe: async (own) => (await import('./hosted-clock.ts')).hostedClock(own, BEATS),
  },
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
    const samplesPerBar = dsp.value(60 * BEATS * dsp.sampleRate).div(tempo.max(SLOWEST_TEMPO));

    const pulse = (output: string, perBar: number, isHigh: Value, length: Operand = 1): Value => {
      // A pulse that a stop has cut short does not open again, as it would then count twice.
      const [wasOpen, isCut, count] = [dsp.state(), dsp.state(), dsp.state()];
      const isOver = isCut.set(isHigh.and(restart.not()).and(isCut.or(wasOpen.and(running.not()))));
      const gate = wasOpen.set(retrigger(dsp, isHigh.and(running).and(isOver.not()), restart));
      const period = samplesPerBar.div(perBar);
      dsp.announce(output, {
        period,
        step: period.mul(running.and(tempo.gt(0))).mul(length),
        count: count.set(restart.select(0, count).add(gate.gt(wasOpen))),
        isSong: dsp.value(0),
      });
      return gate;
    };
    const evenly = (output: string, perBar: number): Value =>
      pulse(output, perBar, bar.mul(perBar).fract().lt(0.5));

    const stepsPerBar = BEATS * STEPS_PER_BEAT[step];
    const { isOpen, length } = swung(bar.mul(stepsPerBar), swing);
    dsp.show('beat', bar.fract().mul(BEATS).floor().single());
    return {
      out: pulse('out', stepsPerBar, isOpen, length),
      beat: evenly('beat', BEATS),
      bar: evenly('bar', 1),
      ticks: evenly('ticks', MIDI_TICKS),
    };
  },
});
