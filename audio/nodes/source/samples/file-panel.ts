import type { Panel } from '../../../panel.ts';
import { well } from '../../display/plot.ts';
import { boxes, caption, wholePanel } from '../../parts/drawing.ts';
import { marker, waveform } from './sampler-panel.ts';

/** A file's waveform, with lines at the shares of it that `marksOf` gives, and a playhead for each voice. */
export function filePanel<Values>(
  empty: string,
  marksOf: (samples: Float32Array, params: Values) => readonly number[] = () => [],
): Panel<Values> {
  return {
    width: 192,
    height: 64,
    draw(view) {
      const box = wholePanel(view);
      if (!view.samples) return [well(box), caption(box, empty)];
      const marks = marksOf(view.samples, view.params).map((place) => marker(view, place, 1));
      return [well(box), waveform(view, view.samples), ...boxes('ink-text', marks)];
    },
    animate: (view) =>
      boxes(
        'ink-text',
        Array.from(view.display.values.playhead ?? [])
          .filter((place) => place > 0)
          .map((place) => marker(view, place, 1.5)),
      ),
  };
}
