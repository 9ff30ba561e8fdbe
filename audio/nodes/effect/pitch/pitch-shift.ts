import { defineNode } from '../../../define-node.ts';
import { spectral, spectralLatency } from '../../../dsp/tools/spectral.ts';
import { dryWet } from '../../common-params.ts';
import { hasHeard } from '../../parts/envelopes.ts';
import { steepLowpass } from '../../parts/filters.ts';
import { transposed } from '../../parts/notes.ts';
import { frameSizeAt, phaseVocoder } from '../../parts/phase-vocoder.ts';

const MOST_SEMITONES = 24;
const FASTEST = 2 ** (MOST_SEMITONES / 12);
/** Up to this ratio a frame can be read around the same moment. Above it, the sound comes a little later. */
const ON_TIME = 2;

/** The wait for the end of the longest frame, beyond that of the transform. */
const marginOf = (size: number): number => (size * (ON_TIME - 1)) / 2 + 4;
const latencyAt = (sampleRate: number): number =>
  spectralLatency(frameSizeAt(sampleRate)) + marginOf(frameSizeAt(sampleRate));

export const pitchShift = defineNode({
  type: 'pitch-shift',
  family: 'effect',
  help: 'Transposes any sound, chords too, and keeps its speed: a phase vocoder. It delays by about a tenth of a second.',
  keywords: ['pitch shift', 'harmonizer', 'transpose', 'octaver'],
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: { shift: { default: 0, min: -MOST_SEMITONES, max: MOST_SEMITONES, unit: 'st' }, mix: dryWet(1) },
  mixes: true,
  latency: ({ sampleRate }) => latencyAt(sampleRate),
  modular({ in: input, shift, mix }, dsp) {
    const [size, latency] = [frameSizeAt(dsp.sampleRate), latencyAt(dsp.sampleRate)];
    const frames = spectral(dsp, size, hasHeard(dsp, input, 2 * FASTEST * size));
    const ratio = dsp.hold(transposed(1, shift.clamp(-MOST_SEMITONES, MOST_SEMITONES)), frames.elapsed.eq(0));
    const [line, dry] = [dsp.delayLine(2 * FASTEST * size), dsp.delayLine(latency)];
    dry.write(input);
    // What would go beyond half the sample rate is taken out first.
    line.write(
      ratio.gt(1).select(steepLowpass(dsp, input, dsp.value(0.42 * dsp.sampleRate).div(ratio)), input),
    );

    // A frame that is read faster is higher. Its middle stays at one moment, so the speed does not change.
    const middle = frames.elapsed.add(
      ratio
        .max(ON_TIME)
        .sub(ON_TIME)
        .mul(size / 2)
        .add(size / 2 + marginOf(size) - frames.hop),
    );
    const [shifted = input] = phaseVocoder(dsp, frames, [
      (index) => line.read(middle.sub(index.sub(size / 2).mul(ratio))),
    ]);
    return { out: dry.read(latency, 'none').mix(shifted, mix) };
  },
});
