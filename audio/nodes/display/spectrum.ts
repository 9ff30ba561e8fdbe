import { figure } from '../../../drawing/figure.ts';
import { type Box, round } from '../../../graph/svg/geometry.ts';
import { formatNumber, noteName } from '../../../graph/values/format-value.ts';
import { defineNode } from '../../define-node.ts';
import { label } from '../parts/drawing.ts';
import { byOctave, filledCurve, HIGHEST_HZ, LOWEST_HZ, well } from './plot.ts';

const FFT_SIZE = 8192;
const PLOT_HEIGHT = 96;
const MARKS = { '100': 100, '1k': 1000, '10k': 10_000 };
const QUIETEST_PEAK_DB = -80;
const DC_BINS = 3;

const plotBox = (width: number): Box => ({ x: 0, y: 0, width, height: PLOT_HEIGHT });
const placeOf = (hertz: number, width: number): number =>
  round((width * Math.log(hertz / LOWEST_HZ)) / Math.log(HIGHEST_HZ / LOWEST_HZ), 1);

/**
 * The strongest frequency and its note. Parabolic interpolation through three bins places it between them.
 */
function describePeak(decibels: Float32Array, sampleRate: number): string {
  // A DC offset is not a note, and it fills the lowest bins, so the search starts above them.
  let bin = Math.max(DC_BINS, Math.ceil((LOWEST_HZ * FFT_SIZE) / sampleRate));
  for (let other = bin; other < decibels.length - 1; other++) {
    if ((decibels[other] as number) > (decibels[bin] as number)) bin = other;
  }
  const [before = 0, peak = QUIETEST_PEAK_DB, after = 0] = decibels.subarray(bin - 1, bin + 2);
  if (peak <= QUIETEST_PEAK_DB || before > peak) return '';
  const hertz = ((bin + ((before - after) / (2 * (before - 2 * peak + after)) || 0)) * sampleRate) / FFT_SIZE;
  return `${formatNumber(hertz, 'Hz')}, ${noteName(12 * Math.log2(hertz / 440))}`;
}

export const spectrum = defineNode({
  type: 'spectrum',
  family: 'display',
  help: 'A spectrum analyser and tuner: shows the frequencies in a sound, and names the strongest.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  mixes: true,
  channels: 'input',
  panel: {
    width: 240,
    height: PLOT_HEIGHT + 14,
    draw: ({ width }) => [
      well(plotBox(width)),
      figure('path', {
        class: 'ink-rule',
        d: Object.values(MARKS)
          .map((hertz) => `M${placeOf(hertz, width)} 0v${PLOT_HEIGHT}`)
          .join(''),
      }),
      ...Object.entries(MARKS).map(([text, hertz]) =>
        label({ x: placeOf(hertz, width), y: PLOT_HEIGHT + 8 }, text, 'middle'),
      ),
    ],
    animate({ width, display: { traces, sampleRate } }) {
      if (!traces.spectrum) return [];
      return [
        ...filledCurve(plotBox(width), byOctave(traces.spectrum, sampleRate, width)),
        label({ x: width - 4, y: 9 }, describePeak(traces.spectrum, sampleRate), 'end'),
      ];
    },
  },
  standIn: async () => (await import('../stand-ins/routing.ts')).passOn,
  webAudio({ context, keep }) {
    const node = keep(context.createAnalyser());
    node.fftSize = FFT_SIZE;
    node.smoothingTimeConstant = 0.6;
    const traces = { spectrum: new Float32Array(FFT_SIZE / 2) };
    return {
      inputs: { in: node },
      outputs: { out: node },
      display() {
        node.getFloatFrequencyData(traces.spectrum);
        return { traces };
      },
    };
  },
});
