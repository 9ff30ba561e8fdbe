import { defineNode } from '../../define-node.ts';
import type { Value } from '../../dsp/value.ts';
import { boxes, reading, wholePanel } from '../parts/drawing.ts';
import { columnOf, columnsOf } from './grid.ts';
import { retrigger } from './steps.ts';

const STEPS_PER_BAR = {
  '1/2': 2,
  '1/4': 4,
  '1/8': 8,
  '1/8 triplet': 12,
  '1/16': 16,
  '1/16 triplet': 24,
  '1/32': 32,
};
const BEATS = 4;
const MIDI_TICKS = 24 * BEATS;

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
  },
  panel: {
    height: 8,
    draw: (view) => boxes('ink-cell', columnsOf(wholePanel(view), BEATS, 3), 3),
    animate: (view) =>
      boxes('ink-on', [columnOf(wholePanel(view), reading(view.display, 'beat'), BEATS, 3)], 3),
  },
  channels: 1,
  modular({ reset, tempo, swing, step }, dsp) {
    const running = dsp.setting(({ run }) => Number(run));
    const restart = dsp.rising(reset);
    // Every output is cut from this one phase, so they cannot drift apart.
    const beatsPerMinute = tempo.max(0).mul(running).precise();
    const bar = dsp.phasor(beatsPerMinute.div(60 * BEATS), restart).precisePhase.add(NUDGE);
    const pulse = (isHigh: Value): Value => retrigger(dsp, isHigh.and(running), restart);
    const evenly = (count: number): Value => pulse(bar.mul(count).fract().lt(0.5));

    // Steps go in pairs. Swing moves the second, and each is open for half of what it gets.
    const inPair = bar.mul(STEPS_PER_BAR[step]).mod(2);
    const second = swing.clamp(0, 0.9).precise().add(1);
    const isFirst = inPair.lt(second.mul(0.5));
    const isSecond = inPair.ge(second).and(inPair.lt(second.mix(2, 0.5)));

    dsp.show('beat', bar.fract().mul(BEATS).floor().single());
    return {
      out: pulse(isFirst.or(isSecond)),
      beat: evenly(BEATS),
      bar: evenly(1),
      ticks: evenly(MIDI_TICKS),
    };
  },
});
