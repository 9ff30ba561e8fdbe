import { defineNode } from '../../define-node.ts';
import { dryWet, hertz, share } from '../common-params.ts';
import { absorb, absorbLag, poleForLoss } from '../parts/filters.ts';
import { transposed } from '../parts/notes.ts';
import { readTuned } from '../parts/tuned-delay.ts';

const LOWEST_HERTZ = 16;
const MAX_FEEDBACK = 0.999;

export const comb = defineNode({
  type: 'comb',
  family: 'filter',
  help: 'A tuned resonator with a peak at each harmonic of its frequency. Negative feedback keeps only the odd ones, an octave down, like a stopped pipe.',
  keywords: ['resonator', 'tube', 'metallic'],
  inputs: { in: 'audio', pitch: 'pitch' },
  outputs: { out: 'audio' },
  params: {
    frequency: { ...hertz(440, 20, 8000), help: 'At a pitch of 0, which is A4.' },
    feedback: { default: 0.8, min: -MAX_FEEDBACK, max: MAX_FEEDBACK },
    damping: { ...share(0.2), help: 'How much lower the higher peaks are.' },
    mix: dryWet(1),
  },
  modular({ in: input, pitch, frequency, feedback, damping, mix }, dsp) {
    const note = transposed(frequency, pitch).clamp(LOWEST_HERTZ, dsp.sampleRate / 4);
    const omega = note.mul((2 * Math.PI) / dsp.sampleRate);
    const pole = poleForLoss(damping.clamp(0, 1).pow(3).mul(0.1).div(omega.pow(2)));
    const line = dsp.delayLine(dsp.sampleRate / LOWEST_HERTZ);
    const trip = dsp.value(dsp.sampleRate).div(note).sub(absorbLag(pole, omega).lag);
    const gain = feedback.clamp(-MAX_FEEDBACK, MAX_FEEDBACK);
    const ringing = input.add(absorb(dsp, readTuned(dsp, line, trip, note), pole).mul(gain));
    line.write(ringing);
    // So scaled, noise comes out as loud as it went in, at any feedback.
    return { out: input.mix(ringing.mul(gain.pow(2).oneMinus().sqrt()), mix) };
  },
});
