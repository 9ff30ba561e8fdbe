import { defineNode } from '../../define-node.ts';
import { seconds } from '../common-params.ts';

export const slew = defineNode({
  type: 'slew',
  keywords: ['lag', 'line'],
  family: 'modulation',
  help: 'Smooths a signal, so that its jumps become slides. On a pitch, that is glide, or portamento.',
  inputs: { in: 'control' },
  outputs: { out: 'control' },
  params: {
    rise: seconds(0.1, 10),
    fall: seconds(0.1, 10),
    curve: {
      default: 'linear',
      options: ['linear', 'exponential'],
      help: 'Linear moves by 1 in the time. Exponential covers 99% of any distance in it, which suits a pitch.',
    },
  },
  modular({ in: input, rise, fall, curve }, dsp) {
    const level = dsp.preciseState();
    const distance = input.sub(level);
    const [up = rise, down = fall] = [rise, fall].map((time) => {
      const perSample = dsp.value(1).div(time.mul(dsp.sampleRate).max(1e-6));
      if (curve === 'linear') return perSample;
      // 1 - exp(-x) by way of tanh, which stays exact for the tiny x of a long time.
      const half = perSample.mul(Math.log(100) / 2).tanh();
      return half.mul(2).div(half.add(1));
    });
    const step =
      curve === 'linear' ? distance.clamp(down.neg(), up) : distance.mul(distance.gt(0).select(up, down));
    return { out: level.set(level.add(step)) };
  },
});
