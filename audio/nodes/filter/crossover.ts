import { defineNode } from '../../define-node.ts';
import type { Value } from '../../dsp/value.ts';
import { hertz } from '../common-params.ts';
import { integratorGain, stateVariable } from '../parts/filters.ts';

export const crossover = defineNode({
  type: 'crossover',
  family: 'filter',
  help: 'Splits a sound into three bands, to be treated apart. They add up flat again: Linkwitz-Riley filters of 24 dB an octave.',
  keywords: ['multiband', 'band split', 'isolator'],
  inputs: { in: 'audio' },
  outputs: { low: 'audio', mid: 'audio', high: 'audio' },
  params: { 'low-freq': hertz(250, 30, 2000), 'high-freq': hertz(2500, 500, 16_000) },
  modular({ in: input, 'low-freq': lower, 'high-freq': upper }, dsp) {
    /** Two Butterworth filters in a row. Their low and high add up to an all-pass, so the high is what is left of that. */
    function split(sound: Value, frequency: Value): Record<'below' | 'above' | 'whole', Value> {
      const tuning = integratorGain(frequency, dsp);
      const { low, band } = stateVariable(dsp, sound, tuning, Math.SQRT2);
      const whole = sound.sub(band.mul(2 * Math.SQRT2));
      const below = stateVariable(dsp, low, tuning, Math.SQRT2).low;
      return { below, above: whole.sub(below), whole };
    }
    const bass = split(input, lower);
    const rest = split(bass.above, upper);
    // The bass is turned in phase as the second split turns the others.
    return { low: split(bass.below, upper).whole, mid: rest.below, high: rest.above };
  },
});
