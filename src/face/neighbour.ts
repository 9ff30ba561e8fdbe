import type { PanelControl } from '../../audio/panel.ts';
import { centerOf } from '../../graph/svg/geometry.ts';

export const ARROWS: Record<string, readonly [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The nearest control that way, preferring one in line. */
export function neighbour(
  controls: readonly PanelControl[],
  from: PanelControl,
  [dx, dy]: readonly [number, number],
): number {
  const start = centerOf(from.box);
  const costs = controls.map(({ box }) => {
    const [x, y] = [centerOf(box).x - start.x, centerOf(box).y - start.y];
    const along = x * dx + y * dy;
    return along > 0.5 ? along + 3 * Math.abs(x * dy - y * dx) : Infinity;
  });
  const least = Math.min(...costs);
  return least === Infinity ? -1 : costs.indexOf(least);
}
