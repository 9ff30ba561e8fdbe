import { countPort } from '../../../graph/implicit/implicit.ts';
import { defineNode } from '../../define-node.ts';
import { clockInputs, countSteps, pulseCount, retrigger, stepCount } from './steps.ts';

export const divider = defineNode({
  type: 'divider',
  family: 'sequence',
  help: 'Slows a clock down: one pulse for every so many, for half time, long phrases and polyrhythms.',
  inputs: clockInputs,
  outputs: { out: 'gate' },
  params: { by: stepCount(4) },
  implicit: { counted: ['clock', 'out'] },
  channels: 1,
  modular(inputs, dsp) {
    const by = inputs.by.round().max(1);
    const { tick, index } = countSteps(dsp, inputs, by);
    // Counting half steps keeps the gate open for half the time, with an odd divisor too.
    const halfSteps = index.mul(2).add(inputs.clock.isHigh().not());
    const out = retrigger(dsp, index.ge(0).and(halfSteps.lt(by)), tick.and(index.eq(0)));
    return { out, [countPort('out')]: pulseCount(dsp, inputs).div(by).ceil() };
  },
});
