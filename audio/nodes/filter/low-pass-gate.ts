import { defineNode } from '../../define-node.ts';
import { audibleHertz, decayTime, share } from '../common-params.ts';
import { fallPerSample, strike, untilSilent } from '../parts/envelopes.ts';
import { integratorGain, stateVariable } from '../parts/filters.ts';
import { transposed, velocityOf } from '../parts/notes.ts';

const RISE_SECONDS = 0.008;
/** How many octaves the cutoff falls as the gate closes. */
const SWEEP = 7;

export const lowPassGate = defineNode({
  type: 'low-pass-gate',
  title: 'Low-pass gate',
  family: 'filter',
  help: 'An amplifier and a filter in one, which grows duller as it fades, like anything that is struck. A trigger plucks it.',
  keywords: ['lpg', 'vactrol', 'west coast', 'bongo'],
  inputs: { in: 'audio', gate: 'gate', velocity: 'control', pitch: 'pitch' },
  outputs: { out: 'audio' },
  params: {
    open: { ...share(0), help: 'Holds it open. Cable an envelope here to shape longer notes.' },
    decay: { ...decayTime(0.8, 0.05, 8), help: 'About how long it takes to close.' },
    cutoff: { ...audibleHertz(12_000), help: 'When it is fully open.' },
    resonance: share(0.1),
  },
  modular({ in: input, gate, velocity, pitch, open, decay, cutoff, resonance }, dsp) {
    // A vactrol is a lamp that shines on a resistor, which answers at once, and lets go ever more slowly.
    const lamp = strike(dsp, dsp.rising(gate), 0.08, velocityOf(dsp, velocity)).max(open).clamp(0, 1);
    const cell = dsp.state();
    const closing = fallPerSample(dsp, decay.mul(1.6)).oneMinus().mul(cell.mul(2).add(1));
    const pull = lamp.gt(cell).select(fallPerSample(dsp, RISE_SECONDS).oneMinus(), closing.min(1));
    const light = cell.set(untilSilent(cell.mix(lamp, pull)));
    const tuning = integratorGain(
      transposed(
        cutoff,
        light
          .sqrt()
          .sub(1)
          .mul(12 * SWEEP)
          .add(pitch),
      ),
      dsp,
    );
    const damping = dsp.value(Math.SQRT2).mix(0.1, resonance.clamp(0, 1));
    return { out: stateVariable(dsp, input, tuning, damping).low.mul(light) };
  },
});
