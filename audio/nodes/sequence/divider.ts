import { defineNode } from '../../define-node.ts';
import { paceOf } from './pace.ts';
import { clockInputs, countSteps, retrigger, stepCount } from './steps.ts';

export const divider = defineNode({
  type: 'divider',
  family: 'sequence',
  help: 'Slows a clock down: one pulse for every so many, for half time, long phrases and polyrhythms.',
  inputs: clockInputs,
  outputs: { out: 'gate' },
  params: { by: stepCount(4) },
  channels: 1,
  modular(inputs, dsp) {
    const by = inputs.by.round().max(1);
    const { tick, index } = countSteps(dsp, inputs, by);
    // Counting half steps keeps the gate open for half the time, with an odd divisor too.
    const halfSteps = index.mul(2).add(inputs.clock.isHigh().not());
    const starts = tick.and(index.eq(0));
    // A pulse that the clock's stop has cut short does not open again, as it would then count twice.
    const isCut = dsp.state();
    const isOver = isCut.set(starts.not().and(isCut.or(paceOf(dsp, tick).hasStopped)));
    const timing = dsp.timingAt('clock');
    if (timing) {
      const period = timing.period.mul(by);
      // An odd number of swung steps has one long or short step too many.
      const step = period.add(dsp.hold(timing.step.sub(timing.period), starts).mul(by.mod(2)));
      dsp.announce('out', {
        ...timing,
        period,
        step: timing.step.select(step, 0),
        count: timing.count.div(by).ceil(),
      });
    }
    return { out: retrigger(dsp, index.ge(0).and(halfSteps.lt(by)).and(isOver.not()), starts) };
  },
});
