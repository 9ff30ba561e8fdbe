import { defineNode } from '../../../define-node.ts';
import { hertz, share } from '../../common-params.ts';
import { transposed } from '../../parts/notes.ts';

/** In cycles, at a feedback of 1: a radian and a half, about where the sine has become a saw. */
const FULL_FEEDBACK = 0.24;

export const operator = defineNode({
  type: 'operator',
  family: 'source',
  help: 'A sine for FM synthesis. Cable one operator to the phase of another, and its level is the index, in radians.',
  keywords: ['fm', 'phase modulation', 'dx7', 'sine'],
  inputs: { pitch: 'pitch', phase: 'audio' },
  outputs: { out: 'audio' },
  params: {
    frequency: { ...hertz(440, 1, 20_000), help: 'At a pitch of 0, which is A4.' },
    ratio: {
      default: 1,
      min: 0.25,
      max: 32,
      taper: 'log',
      help: 'Whole ratios are harmonic, and others ring like metal.',
    },
    feedback: { ...share(0), help: 'Bends the sine towards a saw.' },
    level: { default: 1, min: 0, max: 8, taper: 'square', restsAt: 0 },
  },
  modular({ pitch, phase, frequency, ratio, feedback, level }, dsp) {
    const cycles = transposed(frequency, pitch).mul(ratio);
    const angle = dsp.phasor(cycles).phase.add(phase.mul(0.5 / Math.PI));
    // A wave beyond half the sample rate would only be heard as an alias.
    // The test stays apart from the level: what can turn that to 0 must never pause, and a vibrato should.
    const isTooHigh = cycles.abs().ge(dsp.sampleRate / 2);
    if (!dsp.connected('feedback') && dsp.decide((params) => params.feedback === 0)) {
      return { out: isTooHigh.select(0, angle.sinCycles()).mul(level) };
    }
    // The mean of the last two samples keeps strong feedback from breaking into a whistle.
    const last = dsp.state();
    const returned = last.add(dsp.previous(last)).mul(feedback.mul(FULL_FEEDBACK / 2));
    return { out: isTooHigh.select(0, last.set(angle.add(returned).sinCycles())).mul(level) };
  },
});
