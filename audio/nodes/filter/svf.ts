import { defineNode } from '../../define-node.ts';
import { audibleHertz, share } from '../common-params.ts';
import { integratorGain } from '../common-recipes.ts';

/** From a flat passband, 3 dB down at the cutoff, to a Q of 50. */
const [MOST_DAMPING, LEAST_DAMPING] = [Math.SQRT2, 0.02];

export const svf = defineNode({
  type: 'svf',
  title: 'SVF',
  family: 'filter',
  help: 'A clean two-pole state-variable filter, which stays stable however fast it is swept.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    mode: { default: 'lowpass', options: ['lowpass', 'highpass', 'bandpass', 'notch'] },
    cutoff: audibleHertz(1000),
    resonance: share(0.2),
  },
  modular({ in: input, mode, cutoff, resonance }, dsp) {
    const [first, second] = [dsp.state(), dsp.state()];
    const gain = integratorGain(cutoff, dsp);
    const damping = dsp.value(MOST_DAMPING).mix(LEAST_DAMPING, resonance.clamp(0, 1));

    // Two integrators in a loop, solved for this very sample, so that the loop has no delay to detune it.
    const band = input.sub(second).mul(gain).add(first).div(gain.add(damping).mul(gain).add(1));
    const rise = band.mul(gain);
    const lowpass = second.add(rise);
    first.set(band.add(band).sub(first));
    second.set(lowpass.add(rise));

    const bandpass = band.mul(damping);
    const notch = input.sub(bandpass);
    return { out: { lowpass, bandpass, notch, highpass: notch.sub(lowpass) }[mode] };
  },
});
