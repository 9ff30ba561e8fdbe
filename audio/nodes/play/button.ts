import { inflate } from '../../../graph/svg/geometry.ts';
import { defineNode } from '../../define-node.ts';
import { well } from '../display/plot.ts';
import { boxes, reading, wholePanel } from '../parts/drawing.ts';
import { touch, touchController } from './touch.ts';

export const button = defineNode({
  type: 'button',
  family: 'play',
  help: 'A pad that opens a gate while you press it, or a toggle that stays on: trigger a drum, mute a part.',
  outputs: { gate: 'gate' },
  params: {
    latch: { default: false, help: 'Each press switches it on or off, and the patch remembers which.' },
    on: { default: false, hidden: true, help: 'Whether a latching button is on.' },
  },
  panel: {
    height: 48,
    draw: (view) => [
      well(wholePanel(view)),
      ...boxes(
        view.params.latch && view.params.on ? 'ink-on' : 'ink-cell',
        [inflate(wholePanel(view), -5)],
        6,
      ),
    ],
    animate: (view) =>
      boxes('ink-on', reading(view.display, 'gate') ? [inflate(wholePanel(view), -5)] : [], 6),
    controls(view) {
      const [box, { latch, on }] = [wholePanel(view), view.params];
      if (latch) return [{ label: 'Button', box, state: on, press: ({ set }) => set({ on: !on }) }];
      return [{ label: 'Button', box, press: touch(1), release: touch(0) }];
    },
  },
  hosted: { role: 'none' },
  controller: touchController,
  modular(_, dsp) {
    const gate = dsp.live('touch').or(dsp.setting(({ latch, on }) => Number(latch && on)));
    dsp.show('gate', gate);
    return { gate };
  },
});
