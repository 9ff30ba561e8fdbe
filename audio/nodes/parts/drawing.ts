import { type Figure, figure } from '../../../drawing/figure.ts';
import { type Box, centerOf, type Point, round } from '../../../graph/svg/geometry.ts';
import { clamp } from '../../../graph/values/taper.ts';
import type { Display, PanelActions, PanelControl } from '../../panel.ts';

export const wholePanel = ({ width, height }: Pick<Box, 'width' | 'height'>): Box => ({
  x: 0,
  y: 0,
  width,
  height,
});

/** The first voice's reading, or 0 while there is none. */
export const reading = (display: Display | undefined, name: string): number =>
  display?.values[name]?.[0] ?? 0;

function outline({ x, y, width, height }: Box, corner: number): string {
  const r = round(Math.min(corner, width / 2, height / 2), 1);
  const [w, h] = [round(width - 2 * r, 1), round(height - 2 * r, 1)];
  const start = `M${round(x + r, 1)} ${round(y, 1)}`;
  if (r === 0) return `${start}h${w}v${h}h${-w}z`;
  return `${start}h${w}q${r} 0 ${r} ${r}v${h}q0 ${r}-${r} ${r}h${-w}q-${r} 0-${r}-${r}v${-h}q0-${r} ${r}-${r}z`;
}

/** Any number of boxes as one path, which keeps a saved picture small. */
export function boxes(look: string, all: readonly Box[], corner = 0): Figure[] {
  const d = all.map((box) => (box.width > 0 && box.height > 0 ? outline(box, corner) : '')).join('');
  return d ? [figure('path', { class: look, d })] : [];
}

/** Text whose middle is at the height of `y`. */
export const label = ({ x, y }: Point, text: string, anchor?: 'middle' | 'end', look = 'ink-small'): Figure =>
  figure('text', { class: look, x: round(x, 1), y: round(y + 3.5, 1), 'text-anchor': anchor }, text);

export const caption = (box: Box, text: string, look?: string): Figure =>
  label(centerOf(box), text, 'middle', look);

const FADER_STEP = 0.01;

/** Sets a parameter from 0 to 1 by where the pointer is, or by the plus and minus keys. */
export function fader<Name extends string>(
  name: Name,
  value: number,
  valueAt: (point: Point) => number,
): Pick<PanelControl<Record<Name, number>>, 'press' | 'drag' | 'step'> {
  type Actions = PanelActions<Record<Name, number>>;
  const move = ({ set }: Actions, to: number): void =>
    set({ [name]: round(clamp(to, 0, 1), 4) } as Record<Name, number>);
  const drag = (actions: Actions, point: Point): void => move(actions, valueAt(point));
  return { press: drag, drag, step: (actions, direction) => move(actions, value + direction * FADER_STEP) };
}
