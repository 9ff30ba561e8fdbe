import { clamp } from '../../../../graph/values/taper.ts';
import { defineNode } from '../../../define-node.ts';
import type { Value } from '../../../dsp/value.ts';
import type { PanelView } from '../../../panel.ts';
import { audibleHertz, share } from '../../common-params.ts';
import { waveLine, well } from '../../display/plot.ts';
import { fader, wholePanel } from '../../parts/drawing.ts';
import type { Complex } from '../../parts/fourier.ts';
import { transposed } from '../../parts/notes.ts';
import { BANK_NAMES, bankSpectra, CYCLE, cycleOf, fileSpectra, MAX_HARMONICS, peakOf } from './wave-banks.ts';

/** Each wave is kept with all its harmonics, and again with fewer for each third of an octave, down to one. */
const BANDS_PER_OCTAVE = 3;
const BANDS = BANDS_PER_OCTAVE * Math.log2(MAX_HARMONICS) + 1;
/** Over this share of a band, at its top, it fades into the next, so that vibrato does not switch harmonics. */
const FADE = 0.5;
/** A cycle with one sample before it and two after, for interpolation. */
const STRIDE = CYCLE + 3;
/** Harmonics may pass half the sample rate by as much as still folds back above hearing. */
const HIGHEST_HARMONIC = 0.58;
const DRAWN_POINTS = 128;

const spectraOf = (bank: string, samples: Float32Array | undefined): Complex[] =>
  samples?.length ? fileSpectra(samples) : bankSpectra(bank);

function tableOf(spectra: readonly Complex[]): Float32Array {
  const table = new Float32Array(spectra.length * BANDS * STRIDE);
  spectra.forEach((spectrum, wave) => {
    const cycles = Array.from({ length: BANDS }, (_, band) =>
      cycleOf(spectrum, Math.floor(MAX_HARMONICS / 2 ** (band / BANDS_PER_OCTAVE)), CYCLE),
    );
    const peak = Math.max(...cycles.map(peakOf));
    cycles.forEach((cycle, band) => {
      const start = (wave * BANDS + band) * STRIDE;
      for (let at = 0; at < STRIDE; at++) table[start + at] = (cycle[(at + CYCLE - 1) % CYCLE] ?? 0) / peak;
    });
  });
  return table;
}

function drawnWave({ params, samples }: PanelView<{ bank: string; position: number }>): number[] {
  const spectra = spectraOf(params.bank, samples);
  const place = clamp(params.position, 0, 1) * (spectra.length - 1);
  const [from = [], to = from] = spectra.slice(Math.floor(place), Math.floor(place) + 2).map((spectrum) => {
    const cycle = cycleOf(spectrum, DRAWN_POINTS / 4, DRAWN_POINTS);
    const peak = peakOf(cycle);
    return Array.from(cycle, (sample) => (0.85 * sample) / peak);
  });
  return from.map((sample, at) => sample + ((to[at] ?? 0) - sample) * (place % 1));
}

export const wavetable = defineNode({
  type: 'wavetable',
  family: 'source',
  help: 'An oscillator that morphs through a bank of waves: vowels, organ stops, or a wavetable file of your own.',
  inputs: { pitch: 'pitch' },
  outputs: { out: 'audio' },
  params: {
    bank: { default: 'classic', options: BANK_NAMES },
    file: {
      default: '',
      file: 'audio',
      help: 'Replaces the bank: cycles of 2,048 samples, or one shorter cycle.',
    },
    position: { ...share(0.5), help: 'From the first wave of the bank to the last.' },
    frequency: audibleHertz(440),
  },
  panel: {
    height: 52,
    draw: (view) => [well(wholePanel(view)), waveLine(wholePanel(view), drawnWave(view))],
    controls: (view) => [
      {
        ...fader('position', view.params.position, ({ x }) => x / view.width),
        label: 'Morph',
        box: wholePanel(view),
      },
    ],
  },
  modular({ pitch, position, frequency }, dsp) {
    const table = dsp.table(({ bank }) => tableOf(spectraOf(bank, dsp.audio?.channels[0])));
    const lastWave = table.length.div(BANDS * STRIDE).sub(1);
    const hertz = transposed(frequency, pitch);
    const excess = hertz.abs().mul(MAX_HARMONICS / (HIGHEST_HARMONIC * dsp.sampleRate));
    const height = excess
      .log2()
      .mul(BANDS_PER_OCTAVE)
      .add(1)
      .clamp(0, BANDS - 1);
    const along = dsp.phasor(hertz).precisePhase.mul(CYCLE).add(1);
    const place = position.clamp(0, 1).mul(lastWave);
    const readBand = (band: Value): Value => {
      const read = (wave: Value): Value => table.read(along.add(wave.mul(BANDS).add(band).mul(STRIDE)));
      return read(place.floor()).mix(read(place.ceil()), place.fract());
    };
    const fade = height
      .fract()
      .sub(1 - FADE)
      .max(0)
      .div(FADE);
    const thinner = dsp.rarely(fade, () => readBand(height.ceil()));
    return { out: readBand(height.floor()).mix(thinner, fade) };
  },
});
