import { defineNode } from '../../define-node.ts';
import { audibleHertz, share } from '../common-params.ts';
import { integratorGain } from '../parts/filters.ts';

/** Four poles ring on their own at a feedback of 4. A little more makes sure of it. */
const FULL_FEEDBACK = 4.2;
/** The level at which the input saturates. */
const HEADROOM = 2;
/** Resonance thins the bass, and this share of it is given back. */
const BASS_RETURN = 0.5;

export const ladder = defineNode({
  type: 'ladder',
  keywords: ['vcf', 'lpf'],
  family: 'filter',
  help: 'A warm four-pole low-pass that saturates when driven, and at full resonance sings on its own.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    cutoff: { ...audibleHertz(1000), help: 'Where it resonates. With no resonance it is 12 dB down there.' },
    resonance: share(0.2),
    drive: { default: 1, min: 0.25, max: 16, taper: 'log' },
  },
  modular({ in: input, cutoff, resonance, drive }, dsp) {
    const poles = [dsp.state(), dsp.state(), dsp.state(), dsp.state()];
    const gain = integratorGain(cutoff, dsp);
    const pull = gain.div(gain.add(1));
    const feedback = resonance.clamp(0, 1).mul(FULL_FEEDBACK);

    // The output is pull⁴ times the input plus what the poles hold, so the loop can be solved with no delay.
    const held = poles.reduce((sum, pole) => sum.mul(pull).add(pole), dsp.value(0)).mul(pull.oneMinus());
    const driven = input.mul(drive).mul(feedback.mul(BASS_RETURN).add(1));
    const solved = driven.sub(held.mul(feedback)).div(pull.pow(4).mul(feedback).add(1));

    let signal = solved
      .mul(1 / HEADROOM)
      .tanh()
      .mul(HEADROOM);
    for (const pole of poles) {
      const rise = signal.sub(pole).mul(pull);
      signal = pole.add(rise);
      pole.set(signal.add(rise));
    }
    return { out: signal };
  },
});
