import { type Figure, figure } from '../../../drawing/figure.ts';
import type { Dsp, Stereo } from '../../dsp/dsp.ts';
import type { PanelView } from '../../panel.ts';

const CHANNELS = ['left', 'right'] as const;
const RANGE_DB = 60;
const FALL_DB_PER_SECOND = 30;
const GAP = 2;

/** Gives `levelMeter` its readings: peaks that fall slowly enough for the eye to catch them. */
export function showPeaks(dsp: Pick<Dsp, 'sampleRate' | 'state' | 'show'>, sound: Stereo): void {
  const fall = 10 ** (-FALL_DB_PER_SECOND / 20 / dsp.sampleRate);
  sound.forEach((channel, index) => {
    const peak = dsp.state();
    dsp.show(index === 0 ? 'left' : 'right', peak.set(peak.mul(fall).max(channel.abs().min(2))));
  });
}

function bar({ width, height }: PanelView<unknown>, row: number, share: number, look: string): Figure {
  const thickness = (height - GAP) / 2;
  const y = row * (thickness + GAP);
  return figure('rect', { class: look, y, width: Math.round(width * share), height: thickness, rx: 2 });
}

/** A bar for each channel, in decibels, that turns hot at full scale. */
export const levelMeter = {
  height: 14,
  draw: (view: PanelView<unknown>): Figure[] => CHANNELS.map((_, row) => bar(view, row, 1, 'ink-well')),
  animate: (view: PanelView<unknown>): Figure[] =>
    CHANNELS.map((channel, row) => {
      const peak = view.display?.values[channel]?.[0] ?? 0;
      const share = Math.min(1, Math.max(0, 1 + (20 * Math.log10(peak)) / RANGE_DB));
      return bar(view, row, share, peak > 1 ? 'ink-hot' : 'ink-on');
    }),
};
