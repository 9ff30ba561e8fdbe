import { type Figure, figure } from '../../../drawing/figure.ts';
import { clamp } from '../../../graph/values/taper.ts';
import { defineNode } from '../../define-node.ts';
import type { Dsp, Stereo } from '../../dsp/dsp.ts';
import type { Display, PanelView } from '../../panel.ts';
import { wholePanel } from '../parts/drawing.ts';
import { traceThrough, waveLine, well } from './plot.ts';

/** The most points across the screen. Three screens are kept, to find a trigger in. */
const POINTS = 256;
const KEPT = 3 * POINTS;
/** Waiting for a whole screen after a trigger would make a slower sweep lag, so that one scrolls. */
const SLOWEST_TRIGGERED = 0.25;
const MARGIN = 0.92;

type Settings = { readonly time: number; readonly range: number; readonly trigger: boolean };

const strideOf = (time: number, sampleRate: number): number =>
  Math.max(1, Math.ceil((time * sampleRate) / POINTS));

/** The start of the latest rise through the middle of the signal, so that envelopes and gates stand still too. */
function triggerIn(points: Float32Array, shown: number): number {
  const [low, high] = [Math.min(...points), Math.max(...points)];
  const middle = (low + high) / 2;
  let [found, isArmed] = [points.length - shown, false];
  for (let at = 0; at <= points.length - shown; at++) {
    const point = points[at] ?? 0;
    if (isArmed && point >= middle) [found, isArmed] = [at, false];
    // Hysteresis: the signal must fall well below the middle before a rise counts as a new cycle.
    isArmed ||= point < (low + middle) / 2;
  }
  return found;
}

function drawTrace(view: PanelView<Settings> & { readonly display: Display }): Figure[] {
  const { time, range, trigger } = view.params;
  const { sampleRate, traces } = view.display;
  const { lows, highs } = traces;
  if (!lows || !highs) return [];
  const shown = Math.max(2, Math.round((time * sampleRate) / strideOf(time, sampleRate)));
  const start = trigger && time <= SLOWEST_TRIGGERED ? triggerIn(highs, shown) : highs.length - shown;
  // Each point is the lowest and the highest since the one before, so a slow sweep shows audio as its outline.
  const zigzag = Array.from(highs.subarray(start, start + shown)).flatMap((high, at) => {
    const low = lows[start + at] ?? high;
    return high < (highs[start + at - 1] ?? high) ? [high, low] : [low, high];
  });
  return [
    waveLine(
      wholePanel(view),
      zigzag.map((point) => (point * MARGIN) / range),
    ),
  ];
}

/** The XY mode keeps this many points, spread over `time`. */
const FIGURE_POINTS = 1024;

const figureStride = (time: number, sampleRate: number): number =>
  Math.ceil((time * sampleRate) / FIGURE_POINTS);

function traceFigure(dsp: Dsp<Settings>, [across, up]: Stereo): void {
  const count = dsp.state();
  const isDue = count.add(1).ge(dsp.setting(({ time }) => figureStride(time, dsp.sampleRate)));
  count.set(isDue.select(0, count.add(1)));
  dsp.trace('across', across, FIGURE_POINTS, isDue);
  dsp.trace('up', up, FIGURE_POINTS, isDue);
}

function drawFigure({
  width,
  height,
  params,
  display,
}: PanelView<Settings> & { readonly display: Display }): Figure[] {
  const { across, up } = display.traces;
  if (!across || !up) return [];
  const shown = Math.round(
    (params.time * display.sampleRate) / figureStride(params.time, display.sampleRate),
  );
  const scale = (MARGIN * Math.min(width, height)) / 2 / params.range;
  const points = Array.from(across, (x, at) => ({
    x: clamp(width / 2 + x * scale, 0, width),
    y: clamp(height / 2 - (up[at] ?? 0) * scale, 0, height),
  }));
  return [traceThrough(points.slice(-shown))];
}

export const scope = defineNode({
  type: 'scope',
  family: 'display',
  help: 'An oscilloscope: shows the waveform of a sound standing still, or an LFO or envelope scrolling by. Its XY mode draws one signal against another.',
  inputs: { in: 'audio', y: 'audio' },
  outputs: { out: 'audio' },
  params: {
    time: {
      default: 0.02,
      min: 0.001,
      max: 30,
      unit: 's',
      taper: 'log',
      fixed: true,
      help: 'The width of the screen.',
    },
    range: {
      default: 1,
      min: 0.01,
      max: 20_000,
      taper: 'log',
      fixed: true,
      help: 'The value at the top of the screen.',
    },
    trigger: {
      default: true,
      help: `Starts each sweep on a rise. Above ${SLOWEST_TRIGGERED} s it scrolls instead.`,
    },
    mode: {
      default: 'time',
      options: ['time', 'xy'],
      help: 'XY draws `in` across and `y` upwards. With no cable at `y`, it draws the left channel against the right.',
    },
  },
  mixes: true,
  panel: {
    width: 192,
    height: ({ mode }) => (mode === 'xy' ? 192 : 96),
    draw: ({ width, height }) => [
      well(wholePanel({ width, height })),
      figure('path', {
        class: 'ink-rule',
        d: `M0 ${height / 2}h${width}${[1, 2, 3].map((quarter) => `M${(width * quarter) / 4} 0v${height}`).join('')}`,
      }),
    ],
    animate: (view) => (view.params.mode === 'xy' ? drawFigure(view) : drawTrace(view)),
  },
  modular({ in: input, y, mode }, dsp) {
    if (mode === 'xy') {
      traceFigure(dsp, dsp.connected('y') ? [input, y] : dsp.stereo('in'));
      return { out: input };
    }
    const stride = dsp.setting(({ time }) => strideOf(time, dsp.sampleRate));
    const [count, low, high] = [dsp.state(), dsp.state(), dsp.state()];
    const isFull = count.add(1).ge(stride);
    count.set(isFull.select(0, count.add(1)));
    dsp.trace('lows', low.set(count.select(low.min(input), input)), KEPT, isFull);
    dsp.trace('highs', high.set(count.select(high.max(input), input)), KEPT, isFull);
    return { out: input };
  },
});
