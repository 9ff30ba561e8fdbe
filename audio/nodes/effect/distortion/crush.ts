import { defineNode } from '../../../define-node.ts';
import { dryWet, hertz } from '../../common-params.ts';

export const crush = defineNode({
  type: 'crush',
  family: 'effect',
  help: 'A bitcrusher: lo-fi distortion from fewer bits and a lower sample rate, as in old samplers and games.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: { bits: { default: 6, min: 1, max: 16 }, rate: hertz(8000, 200, 48_000), mix: dryWet(1) },
  modular({ in: input, bits, rate, mix }, dsp) {
    // Nothing is filtered: the aliasing is the sound.
    const held = dsp.hold(input, dsp.phasor(rate.min(dsp.sampleRate)).wrapped);
    const levels = bits.clamp(1, 24).sub(1).exp2();
    return { out: input.mix(held.mul(levels).round().div(levels), mix) };
  },
});
