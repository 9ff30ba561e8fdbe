import { defineNode } from '../../define-node.ts';
import { audibleHertz, share } from '../common-params.ts';
import { integratorGain, stateVariable } from '../parts/filters.ts';
import { transposed } from '../parts/notes.ts';

/** From a flat passband, 3 dB down at the cutoff, to a Q of 50. */
const [MOST_DAMPING, LEAST_DAMPING] = [Math.SQRT2, 0.02];

export const svf = defineNode({
  type: 'svf',
  keywords: ['vcf', 'lop', 'hip', 'lpf', 'hpf'],
  title: 'SVF',
  family: 'filter',
  help: 'A clean two-pole state-variable filter, which stays stable however fast it is swept.',
  inputs: { in: 'audio', pitch: 'pitch' },
  outputs: { out: 'audio' },
  params: {
    mode: { default: 'lowpass', options: ['lowpass', 'highpass', 'bandpass', 'notch'] },
    cutoff: {
      ...audibleHertz(1000),
      help: 'At a pitch of 0. Cable the keys to the pitch, and it follows them.',
    },
    resonance: share(0.2),
  },
  modular({ in: input, pitch, mode, cutoff, resonance }, dsp) {
    const damping = dsp.value(MOST_DAMPING).mix(LEAST_DAMPING, resonance.clamp(0, 1));
    const { low, band, high } = stateVariable(
      dsp,
      input,
      integratorGain(transposed(cutoff, pitch), dsp),
      damping,
    );
    const bandpass = band.mul(damping);
    return { out: { lowpass: low, highpass: high, bandpass, notch: input.sub(bandpass) }[mode] };
  },
});
