import { defineNode } from '../../define-node.ts';
import type { Value } from '../../dsp/value.ts';
import { share } from '../common-params.ts';
import { clockInputs, countSteps, MAX_STEPS, stepCount } from './steps.ts';

export const random = defineNode({
  type: 'random',
  family: 'sequence',
  help: 'Throws dice at each clock pulse, for generative melodies and chance rhythms. It can repeat what it threw.',
  inputs: clockInputs,
  outputs: { pitch: 'pitch', gate: 'gate', out: 'control' },
  params: {
    chance: { ...share(1), help: 'The share of the steps that play. The others keep the last value.' },
    low: { default: -12, min: -48, max: 36, unit: 'st', step: 1, help: 'The pitch while `out` is 0.' },
    high: { default: 12, min: -48, max: 36, unit: 'st', step: 1, help: 'The pitch while `out` is 1.' },
    repeat: {
      ...share(0),
      help: 'The chance that a step is as it was last time round. At 1 the phrase is locked.',
    },
    steps: { ...stepCount(8), help: 'The length of the phrase that repeats.' },
  },
  channels: 1,
  modular(inputs, dsp) {
    const { chance, low, high, repeat, steps } = inputs;
    const { tick, index } = countSteps(dsp, inputs, steps.round().clamp(1, MAX_STEPS));
    // By `rarely`, as what takes in noise in every sample can never rest.
    const die = (): Value => dsp.rarely(tick, () => dsp.noise().add(1).mul(0.5));
    const forgets = die().ge(repeat);

    const remembered = (): Value => {
      const phrase = dsp.store(MAX_STEPS);
      const old = phrase.at(index);
      // A stored 0 marks a step that has no random value yet.
      const value = tick.and(forgets.or(old.eq(0))).select(die(), old);
      phrase.write(index, value);
      return value;
    };

    const plays = dsp.hold(remembered().le(chance).and(chance.gt(0)), tick);
    const out = dsp.hold(remembered(), tick.and(plays));
    return { pitch: low.mix(high, out), gate: inputs.clock.isHigh().and(plays), out };
  },
});
