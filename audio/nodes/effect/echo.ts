import { defineNode } from '../../define-node.ts';
import type { Value } from '../../dsp/value.ts';
import { dryWet, hertz, share } from '../common-params.ts';
import { isFirstSample, smooth } from '../parts/envelopes.ts';
import { highpass, lowpass } from '../parts/filters.ts';
import { paceOf } from '../sequence/pace.ts';

const MAX_SECONDS = 5;
/** In samples. A delay that is sure to be this long is worked out four samples at a time. */
const SHORTEST = 5;
/** A change of time bends the pitch for this long, like a tape that changes speed. */
const TAPE_SECONDS = 0.5;
/** They mark off a pair of steps, which is free of swing. */
const TICKS_TO_LEARN = 3;
const RUMBLE_HERTZ = 40;
/** Where the loop saturates, so that full feedback swells and does not explode. */
const HEADROOM = 3;

export const echo = defineNode({
  type: 'echo',
  family: 'effect',
  help: 'A stereo delay whose repeats darken and bounce from side to side. With a clock, it keeps to the tempo.',
  inputs: { in: 'audio', clock: 'gate' },
  outputs: { out: 'audio' },
  params: {
    time: {
      default: 0.375,
      min: 0.01,
      max: MAX_SECONDS,
      unit: 's',
      taper: 'log',
      help: 'The delay, with no clock.',
    },
    steps: {
      default: 3,
      min: 1,
      max: 16,
      step: 1,
      help: 'The delay in pulses of the clock, if there is one.',
    },
    feedback: share(0.45),
    tone: { ...hertz(4500, 200, 20_000), help: 'Each repeat loses what is above this.' },
    'ping-pong': { ...share(0.7), help: 'At 1, the repeats come from left and right in turn.' },
    mix: dryWet(0.3),
  },
  mixes: true,
  channels: 2,
  modular({ clock, time, steps, feedback, tone, 'ping-pong': bounce, mix }, dsp) {
    const tick = dsp.rising(clock);
    const { period } = paceOf(dsp, tick);
    const wanted = period.select(period.mul(steps), time.mul(dsp.sampleRate));
    // Finding the tempo is no change of speed, and must not be heard as one.
    const ticks = dsp.state();
    ticks.set(ticks.add(tick).min(TICKS_TO_LEARN));
    const isLearning = tick.and(ticks.lt(TICKS_TO_LEARN));
    const delay = smooth(dsp, wanted, TAPE_SECONDS, isFirstSample(dsp).or(isLearning)).max(SHORTEST);

    const [left, right] = dsp.stereo('in');
    const [leftLine, rightLine] = [
      dsp.delayLine(MAX_SECONDS * dsp.sampleRate),
      dsp.delayLine(MAX_SECONDS * dsp.sampleRate),
    ];
    const [leftEcho, rightEcho] = [
      lowpass(dsp, leftLine.read(delay), tone),
      lowpass(dsp, rightLine.read(delay), tone),
    ];
    const again = (sound: Value): Value =>
      highpass(dsp, sound, RUMBLE_HERTZ).mul(feedback.div(HEADROOM)).tanh().mul(HEADROOM);
    // The repeats always change sides. They bounce as far as the sound went in on the left alone.
    leftLine.write(left.mix(left.mix(right, 0.5), bounce).add(again(rightEcho)));
    rightLine.write(right.mul(bounce.oneMinus()).add(again(leftEcho)));
    return { out: [left.mix(leftEcho, mix), right.mix(rightEcho, mix)] };
  },
});
