import { figure } from '../../../drawing/figure.ts';
import { type Point, round } from '../../../graph/svg/geometry.ts';
import { clamp } from '../../../graph/values/taper.ts';
import { defineNode } from '../../define-node.ts';
import type { PanelActions } from '../../panel.ts';
import { share } from '../common-params.ts';
import { well } from '../display/plot.ts';
import { wholePanel } from '../parts/drawing.ts';
import { touch, touchController } from './touch.ts';

const PUCK = 7;

/** The puck stays inside the pad, so its centre travels less than the pad's size. */
const placeOf = (value: number, size: number): number =>
  round(PUCK + clamp(value, 0, 1) * (size - 2 * PUCK), 1);
const valueAt = (place: number, size: number): number =>
  round(clamp((place - PUCK) / (size - 2 * PUCK), 0, 1));

export const xyPad = defineNode({
  type: 'xy-pad',
  title: 'XY pad',
  family: 'play',
  help: 'A touch pad or joystick: one finger moves two controls from 0 to 1, and opens a gate.',
  outputs: { x: 'control', y: 'control', gate: 'gate' },
  params: { across: share(0.5), up: share(0.5) },
  panel: {
    width: 144,
    height: 144,
    between: true,
    draw(view) {
      const { width, height, params } = view;
      const [cx, cy] = [placeOf(params.across, width), placeOf(1 - params.up, height)];
      return [
        well(wholePanel(view)),
        figure('path', { class: 'ink-rule', d: `M${cx} 0V${height}M0 ${cy}H${width}` }),
        figure('circle', { class: 'ink-on', cx, cy, r: PUCK }),
      ];
    },
    controls(view) {
      const drag = ({ set }: PanelActions<{ across: number; up: number }>, { x, y }: Point): void =>
        set({ across: valueAt(x, view.width), up: valueAt(view.height - y, view.height) });
      return [
        {
          label: 'Pad',
          state: `${view.params.across} across, ${view.params.up} up`,
          box: wholePanel(view),
          press(actions, point) {
            drag(actions, point);
            touch(1)(actions);
          },
          drag,
          release: touch(0),
        },
      ];
    },
  },
  hosted: { role: 'none' },
  controller: touchController,
  modular: ({ across, up }, dsp) => ({ x: across, y: up, gate: dsp.live('touch') }),
});
