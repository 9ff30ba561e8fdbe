import type { Figure } from '../../../../drawing/figure.ts';
import { round } from '../../../../graph/svg/geometry.ts';
import { formatNumber } from '../../../../graph/values/format-value.ts';
import type { PanelView } from '../../../panel.ts';
import { well } from '../../display/plot.ts';
import { boxes, caption, reading, wholePanel } from '../../parts/drawing.ts';

const SHOWN_DB = 18;
const LEAST_GAIN = 1e-5;

/** Shows how far the gain is down, from the reading `cut`, which is 1 less the gain. */
export const reductionMeter = {
  height: 16,
  draw: (view: PanelView<unknown>): Figure[] => [well(wholePanel(view))],
  animate(view: PanelView<unknown>): Figure[] {
    const box = wholePanel(view);
    const change = 20 * Math.log10(Math.max(LEAST_GAIN, 1 - reading(view.display, 'cut')));
    const width = box.width * Math.min(1, -change / SHOWN_DB);
    return [
      ...boxes('ink-area', [{ ...box, x: box.width - width, width }], 3),
      caption(box, formatNumber(round(change, 1), 'dB')),
    ];
  },
};
