import { defineNode } from '../../define-node.ts';
import { anyNumber } from '../common-params.ts';

/** Stands in for zero, which no ratio reaches. */
const TINY = 1e-6;

export const scale = defineNode({
  type: 'scale',
  family: 'math',
  help: 'Maps one range onto another, such as the -1 to 1 of an LFO onto 200 to 2,000 Hz: an attenuator with an offset.',
  inputs: { in: 'control' },
  outputs: { out: 'control' },
  params: {
    'in-low': anyNumber(-1),
    'in-high': anyNumber(1),
    low: anyNumber(0),
    high: anyNumber(1),
    curve: {
      default: 'linear',
      options: ['linear', 'exponential'],
      help: 'Exponential needs a range above 0.',
    },
    clamp: { default: false },
  },
  modular({ in: input, 'in-low': from, 'in-high': to, low, high, curve, clamp }, dsp) {
    const span = to.sub(from);
    const free = input.sub(from).mul(span.select(dsp.value(1).div(span), 0));
    const share = clamp ? free.clamp(0, 1) : free;
    if (curve === 'linear') return { out: low.mix(high, share) };
    return { out: low.max(TINY).log2().mix(high.max(TINY).log2(), share).min(64).exp2() };
  },
});
