import { defineNode } from '../../../define-node.ts';
import type { Value } from '../../../dsp/value.ts';
import { dryWet } from '../../common-params.ts';
import type { AnyDsp } from '../../parts/envelopes.ts';
import { sweepWhileHeard } from '../../parts/envelopes.ts';

/**
 * Two chains of all-passes, taking turns, whose outputs are a quarter of a cycle apart: a Hilbert transformer.
 * They are those of an elliptic half-band filter, moved by a quarter of the sample rate.
 */
const ALLPASSES = [
  0.05441745, 0.19578225, 0.37518706, 0.54768443, 0.68896458, 0.79357579, 0.8662067, 0.91461229, 0.94605295,
  0.96615394, 0.97889052, 0.98693546, 0.99203874, 0.9953353, 0.99756853, 0.99924664,
];

function chain(dsp: AnyDsp, input: Value, first: 0 | 1): Value {
  let [signal, before] = [input, dsp.previous(dsp.previous(input))];
  for (const coefficient of ALLPASSES.filter((_, index) => index % 2 === first)) {
    const last = dsp.state();
    const outBefore = dsp.previous(last);
    [signal, before] = [last.set(signal.add(outBefore).mul(coefficient).sub(before)), outBefore];
  }
  return signal;
}

export const frequencyShift = defineNode({
  type: 'frequency-shift',
  family: 'effect',
  help: 'Moves every partial by the same number of hertz: a slow swirl for a few, and bells and robots for more.',
  keywords: ['frequency shifter', 'bode', 'single sideband', 'ring modulator'],
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: { shift: { default: 0, min: -2000, max: 2000, unit: 'Hz' }, mix: dryWet(1) },
  modular({ in: input, shift, mix }, dsp) {
    const [cosine, sine] = [chain(dsp, input, 0), chain(dsp, dsp.previous(input), 1)];
    const phase = sweepWhileHeard(dsp, shift.clamp(-dsp.sampleRate / 2, dsp.sampleRate / 2), input);
    const shifted = cosine.mul(phase.add(0.25).sinCycles()).sub(sine.mul(phase.sinCycles()));
    // The dry sound is the one that has been through the all-passes, as the other would cancel in notches.
    return { out: cosine.mix(shifted, mix) };
  },
});
