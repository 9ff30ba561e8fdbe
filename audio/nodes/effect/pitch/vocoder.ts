import { defineNode } from '../../../define-node.ts';
import type { Operand, Value } from '../../../dsp/value.ts';
import { decayTime, hertz, loudness, share } from '../../common-params.ts';
import { fallPerSample, untilSilent } from '../../parts/envelopes.ts';
import { bandpass, integratorGain, stateVariable } from '../../parts/filters.ts';
import { transposed } from '../../parts/notes.ts';
import { freeRunning } from '../../source/waves/band-limited.ts';
import { SAW } from '../../source/waves/shapes.ts';

const [LOWEST_BAND, HIGHEST_BAND] = [120, 7500];
/** With a saw at half scale as the carrier, the words come out as loud as they went in. */
const MAKE_UP = 1.8;
const ATTACK_SECONDS = 0.01;
const SIBILANTS_HERTZ = 6000;

export const vocoder = defineNode({
  type: 'vocoder',
  family: 'effect',
  help: 'Makes the carrier speak: its bands follow the levels of a voice at the input. With no carrier, it has a saw of its own.',
  keywords: ['robot voice', 'talking synth', 'cross synthesis'],
  inputs: { in: 'audio', carrier: 'audio', pitch: 'pitch' },
  outputs: { out: 'audio' },
  params: {
    bands: { default: 16, min: 4, max: 32, step: 1, fixed: true },
    frequency: { ...hertz(110, 30, 1000), help: 'Of its own saw, at a pitch of 0.' },
    formant: { default: 0, min: -12, max: 12, unit: 'st', help: 'Makes the mouth larger or smaller.' },
    release: decayTime(0.15, 0.03, 4),
    sibilance: {
      ...share(0.3),
      help: "How much of the voice's own hiss comes through, so that S and T are clear.",
    },
    level: loudness(0.7),
  },
  mixes: true,
  channels: 1,
  modular({ in: voice, carrier, pitch, bands, frequency, formant, release, sibilance, level }, dsp) {
    const note = transposed(frequency, pitch).clamp(0, dsp.sampleRate / 2);
    const source = dsp.connected('carrier') ? carrier : freeRunning(dsp, SAW, note).mul(0.5);
    const spacing = (HIGHEST_BAND / LOWEST_BAND) ** (1 / (bands - 1));
    // Two such filters in a row cross their neighbours about 3 dB down.
    const q = (0.7 * Math.sqrt(spacing)) / (spacing - 1);
    const band = (sound: Value, centre: Operand): Value =>
      bandpass(dsp, bandpass(dsp, sound, centre, q), centre, q);
    const [up, down] = [fallPerSample(dsp, ATTACK_SECONDS), fallPerSample(dsp, release)];
    const mouth = transposed(1, formant);

    const spoken = Array.from({ length: bands }, (_, index) => {
      const centre = LOWEST_BAND * spacing ** index;
      const [size, envelope] = [band(voice, centre).abs(), dsp.state()];
      const strength = envelope.set(untilSilent(size.mix(envelope, size.gt(envelope).select(up, down))));
      // A saw's bands fall by 3 dB an octave, which the voice's do already. Alternate signs keep neighbours in phase.
      const tilt = Math.sqrt((bands * centre) / LOWEST_BAND) * (index % 2 ? -MAKE_UP : MAKE_UP);
      return band(source, mouth.mul(centre)).mul(strength).mul(tilt);
    });
    const hiss = stateVariable(dsp, voice, integratorGain(dsp.value(SIBILANTS_HERTZ), dsp), Math.SQRT2).high;
    return { out: dsp.sum(spoken).add(hiss.mul(sibilance)).mul(level) };
  },
});
