import { defineNode } from '../../define-node.ts';
import type { Phasor } from '../../dsp/dsp.ts';
import type { Value } from '../../dsp/value.ts';
import type { AnyDsp } from '../parts/envelopes.ts';
import { paceOf } from '../sequence/pace.ts';
import { type Clocked, countSteps } from '../sequence/steps.ts';
import { pulse, SAW, SINE, TRIANGLE } from '../source/waves/shapes.ts';

/** Each step's share of the cycle is crossed at the pace of the step, so it cannot drift, and stops with the clock. */
function lockedPhase(dsp: AnyDsp, inputs: Clocked, steps: Value): Pick<Phasor, 'phase' | 'wrapped'> {
  const { tick, index } = countSteps(dsp, inputs, steps);
  const { age, step } = paceOf(dsp, tick);
  const within = step.select(age.div(step.max(1)).min(0.9999), 0);
  return { phase: index.max(0).add(within).div(steps), wrapped: tick.and(index.eq(0)) };
}

export const lfo = defineNode({
  type: 'lfo',
  title: 'LFO',
  family: 'modulation',
  help: 'A slow wave from -1 to 1, for vibrato, tremolo and sweeps. With a clock, it keeps to the tempo.',
  inputs: { reset: 'gate', clock: 'gate' },
  outputs: { out: 'control' },
  params: {
    wave: { default: 'sine', options: ['sine', 'triangle', 'saw', 'square', 'random'] },
    frequency: { default: 1, min: 0.01, max: 100, unit: 'Hz', taper: 'log', help: 'With no clock.' },
    steps: {
      default: 4,
      min: 1,
      max: 64,
      step: 1,
      hidden: true,
      help: 'With a clock, how many of its pulses make a cycle.',
    },
  },
  modular({ reset, clock, wave, frequency, steps }, dsp) {
    const { phase, wrapped } = dsp.connected('clock')
      ? lockedPhase(dsp, { clock, reset }, steps.round().max(1))
      : dsp.phasor(frequency, dsp.rising(reset));
    const waves = { sine: SINE, triangle: TRIANGLE, saw: SAW, square: pulse(dsp.value(0.5)) };
    return { out: wave === 'random' ? dsp.hold(dsp.noise(), wrapped) : waves[wave].level(phase) };
  },
});
