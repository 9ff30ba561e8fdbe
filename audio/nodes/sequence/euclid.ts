import { type Figure, figure } from '../../../drawing/figure.ts';
import { type Point, round } from '../../../graph/svg/geometry.ts';
import { clamp } from '../../../graph/values/taper.ts';
import { defineNode } from '../../define-node.ts';
import type { PanelView } from '../../panel.ts';
import { reading } from '../parts/drawing.ts';
import { clockInputs, countSteps, MAX_STEPS, stepCount } from './steps.ts';

const MARGIN = 8;

/** Places on a ring, clockwise from the top. */
function placeOf({ width, height }: PanelView<unknown>, step: number, steps: number): Point {
  const [angle, radius] = [(2 * Math.PI * step) / steps, height / 2 - MARGIN];
  return {
    x: round(width / 2 + radius * Math.sin(angle), 1),
    y: round(height / 2 - radius * Math.cos(angle), 1),
  };
}

const dots = (look: string, places: readonly Point[], r: number): Figure =>
  figure('path', {
    class: look,
    d: places.map(({ x, y }) => `M${round(x - r, 1)} ${y}a${r} ${r} 0 1 0 0-.01z`).join(''),
  });

export const euclid = defineNode({
  type: 'euclid',
  family: 'sequence',
  help: 'A Euclidean rhythm: spreads hits as evenly as it can over a ring of steps. Try 3 in 8, or 5 in 16.',
  inputs: clockInputs,
  outputs: { gate: 'gate', rests: 'gate' },
  params: { steps: stepCount(16), hits: stepCount(5, 0), rotate: stepCount(0, 0) },
  panel: {
    height: 92,
    draw(view) {
      const steps = clamp(Math.round(view.params.steps), 1, MAX_STEPS);
      const [hits, rotate] = [Math.round(view.params.hits), Math.round(view.params.rotate)];
      const places = Array.from({ length: steps }, (_, step) => placeOf(view, step, steps));
      const struck = places.filter((_, step) => ((((step - rotate) * hits) % steps) + steps) % steps < hits);
      return [
        figure('polygon', { class: 'ink-area', points: struck.map(({ x, y }) => `${x},${y}`).join(' ') }),
        dots('ink-cell', places, steps > 24 ? 1.5 : 2.5),
        dots('ink-on', struck, steps > 24 ? 3 : 4.5),
      ];
    },
    animate: (view) => [dots('ink-mark', [placeOf(view, reading(view.display, 'turn'), 1)], MARGIN)],
  },
  channels: 1,
  modular(inputs, dsp) {
    const [steps, hits] = [inputs.steps.round().clamp(1, MAX_STEPS), inputs.hits.round()];
    const { tick, index } = countSteps(dsp, inputs, steps);
    // Bresenham's form of the Euclidean rhythm: a hit falls wherever a line of slope hits/steps passes a
    // whole number.
    const isHit = dsp.hold(index.sub(inputs.rotate.round()).mul(hits).mod(steps).lt(hits), tick);
    const pulse = inputs.clock.isHigh();
    dsp.show('turn', index.max(0).div(steps));
    return { gate: pulse.and(isHit), rests: pulse.and(isHit.not()) };
  },
});
