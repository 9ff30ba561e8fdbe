import { defineNode } from '../../define-node.ts';
import type { Value } from '../../dsp/value.ts';
import { dryWet, hertz, share } from '../common-params.ts';
import { sweepWhileHeard } from '../parts/envelopes.ts';

const [MIN_DELAY, MAX_DELAY] = [0.0005, 0.04];
/** At full depth, the delay swings by this share of itself. */
const SWING = 0.5;
const MAX_FEEDBACK = 0.95;

export const chorus = defineNode({
  type: 'chorus',
  family: 'effect',
  help: 'Thickens and widens a sound with drifting copies. A short delay with feedback is a flanger, and all wet a vibrato.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    rate: hertz(0.6, 0.02, 10),
    depth: share(0.4),
    delay: { default: 0.012, min: MIN_DELAY, max: MAX_DELAY, unit: 's', taper: 'log' },
    feedback: { default: 0, min: -MAX_FEEDBACK, max: MAX_FEEDBACK },
    mix: dryWet(0.5),
  },
  mixes: true,
  channels: 2,
  modular({ rate, depth, delay, feedback, mix }, dsp) {
    const [left, right] = dsp.stereo('in');
    const sway = sweepWhileHeard(dsp, rate, left.abs().add(right.abs())).sinCycles().mul(depth.mul(SWING));
    // With no cable it is sure to be this long, which lets it be worked out four samples at a time.
    const isModulated = dsp.connected('delay') || dsp.connected('depth');
    const shortest = isModulated ? 1 : MIN_DELAY * (1 - SWING) * dsp.sampleRate;
    const double = (dry: Value, side: 1 | -1): Value => {
      const line = dsp.delayLine(MAX_DELAY * (1 + SWING) * dsp.sampleRate);
      const copy = line.read(sway.mul(side).add(1).mul(delay.mul(dsp.sampleRate)).max(shortest));
      line.write(dry.add(copy.mul(feedback.clamp(-MAX_FEEDBACK, MAX_FEEDBACK))));
      return dry.mix(copy, mix);
    };
    // One side goes sharp while the other goes flat, so the pitch as a whole stays put.
    return { out: [double(left, 1), double(right, -1)] };
  },
});
