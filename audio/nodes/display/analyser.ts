import type { Box } from '../../../graph/svg/geometry.ts';
import { defineNode } from '../../define-node.ts';
import { byOctave, filledCurve, fromRisingEdge, waveLine, well } from './plot.ts';

const FFT_SIZE = 4096;
const SHOWN_SAMPLES = 512;
const PLOT_HEIGHT = 46;

const waveBox = (width: number): Box => ({ x: 0, y: 0, width, height: PLOT_HEIGHT });
const spectrumBox = (width: number): Box => ({ ...waveBox(width), y: PLOT_HEIGHT + 4 });

export const analyser = defineNode({
  type: 'analyser',
  family: 'display',
  help: 'Shows the waveform and the spectrum of a signal, and passes it on.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  mixes: true,
  channels: 'input',
  panel: {
    width: 180,
    height: 2 * PLOT_HEIGHT + 4,
    draw: ({ width }) => [well(waveBox(width)), well(spectrumBox(width))],
    animate({ width, display: { traces, sampleRate } }) {
      if (!traces.wave || !traces.spectrum) return [];
      return [
        waveLine(waveBox(width), fromRisingEdge(traces.wave, SHOWN_SAMPLES)),
        ...filledCurve(spectrumBox(width), byOctave(traces.spectrum, sampleRate, Math.round(width / 2))),
      ];
    },
  },
  standIn: async () => (await import('../stand-ins/routing.ts')).passOn,
  webAudio({ context, keep }) {
    const node = keep(context.createAnalyser());
    node.fftSize = FFT_SIZE;
    const traces = { wave: new Float32Array(FFT_SIZE), spectrum: new Float32Array(FFT_SIZE / 2) };
    return {
      inputs: { in: node },
      outputs: { out: node },
      display() {
        node.getFloatTimeDomainData(traces.wave);
        node.getFloatFrequencyData(traces.spectrum);
        return { traces };
      },
    };
  },
});
