import type { JSX } from 'preact';
import { barsBetween } from '../../../drawing/song/lanes.ts';
import type { Grid } from '../grid.ts';
import type { Viewport } from '../viewport.ts';

const LEAST_GAP = 7;

export function GridLines({
  view,
  grid,
  top,
  bottom,
}: {
  view: Viewport;
  grid: Grid;
  top: number;
  bottom: number;
}): JSX.Element {
  const [[from, to], zoom] = [view.range, view.zoom.value];
  const lines = (beats: readonly number[]): string =>
    beats.map((beat) => `M${Math.round(view.xOf(beat)) + 0.5} ${top}V${bottom}`).join('');
  const steps: number[] = [];
  if (
    grid.stepAt(from) * zoom >= 2 * LEAST_GAP ||
    (grid.stepAt(from) < 1 && grid.stepAt(from) * zoom >= LEAST_GAP)
  ) {
    for (let beat = grid.floor(from); beat < to; beat = Math.max(grid.next(beat), beat + 1 / zoom))
      steps.push(beat);
  }
  const isBeat = (beat: number): boolean => Number.isInteger(beat) && grid.stepAt(beat) < 1;
  return (
    <>
      <path class="ink-step-lines" d={lines(steps.filter((beat) => !isBeat(beat)))} />
      <path class="ink-beat-lines" d={lines(steps.filter(isBeat))} />
      <path
        class="ink-bar-lines"
        d={lines(barsBetween(grid.metres, from, to, (4 * LEAST_GAP) / zoom).map(({ at }) => at))}
      />
    </>
  );
}
