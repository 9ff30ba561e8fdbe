import { type Figure, figure } from '../../../../drawing/figure.ts';
import { type Box, round } from '../../../../graph/svg/geometry.ts';
import { formatNumber } from '../../../../graph/values/format-value.ts';
import { clamp } from '../../../../graph/values/taper.ts';
import type { Panel, PanelView } from '../../../panel.ts';
import { well } from '../../display/plot.ts';
import { boxes, caption, fader, wholePanel } from '../../parts/drawing.ts';

const ENDS = ['start', 'end'] as const;
type View = PanelView<Record<(typeof ENDS)[number], number>>;

const COLUMN = 2;
const GRIP = 20;
/** Enough to find a column's peak, and few enough to redraw an hour of sound while a marker is dragged. */
const LOOKS_PER_COLUMN = 2000;

export function waveform({ width, height }: Pick<View, 'width' | 'height'>, samples: Float32Array): Figure {
  const columns = Math.floor(width / COLUMN);
  const span = samples.length / columns;
  const peaks = Array.from({ length: columns }, (_, column) => {
    let peak = 0;
    for (let at = 0; at < span; at += Math.ceil(span / LOOKS_PER_COLUMN)) {
      peak = Math.max(peak, Math.abs(samples[Math.floor(column * span + at)] ?? 0));
    }
    return peak;
  });
  const scale = (height / 2 - 3) / Math.max(...peaks, 1e-3);
  const edge = (side: 1 | -1): string[] =>
    peaks.map(
      (peak, column) => `${(column + 0.5) * COLUMN},${round(height / 2 + side * (peak * scale + 0.5), 1)}`,
    );
  return figure('polygon', { class: 'ink-on', points: [...edge(-1), ...edge(1).reverse()].join(' ') });
}

export const marker = (
  { width, height }: Pick<View, 'width' | 'height'>,
  share: number,
  thickness: number,
): Box => ({
  x: clamp(share * width - thickness / 2, 0, width - thickness),
  y: 0,
  width: thickness,
  height,
});

export const samplerPanel: Panel<View['params']> = {
  width: 192,
  height: 64,
  draw(view) {
    const box = wholePanel(view);
    if (!view.samples) return [well(box), caption(box, 'Choose or drop an audio file')];
    const [from = 0, to = 0] = ENDS.map((end) => clamp(view.params[end], 0, 1) * box.width).sort(
      (a, b) => a - b,
    );
    return [
      well(box),
      waveform(view, view.samples),
      ...boxes('ink-mark', [
        { ...box, width: from },
        { ...box, x: to, width: box.width - to },
      ]),
      ...boxes(
        'ink-text',
        ENDS.map((end) => marker(view, view.params[end], 1.5)),
      ),
    ];
  },
  animate: (view) =>
    boxes(
      'ink-text',
      Array.from(view.display.values.playhead ?? [])
        .filter((share) => share > 0)
        .map((share) => marker(view, share, 1)),
    ),
  controls: (view) =>
    ENDS.map((end) => ({
      ...fader(end, view.params[end], ({ x }) => x / view.width),
      label: `Marker for the ${end}`,
      state: formatNumber(view.params[end]),
      box: marker(view, view.params[end], GRIP),
    })),
};
