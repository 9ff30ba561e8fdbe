import { defineNode } from '../../define-node.ts';
import { seconds } from '../common-params.ts';
import { boxes, caption, reading, wholePanel } from '../parts/drawing.ts';
import { isFirstSample, smooth } from '../parts/envelopes.ts';
import { columnOf, columnsOf } from './grid.ts';
import { clockInputs } from './steps.ts';

const PORTS = ['a', 'b', 'c', 'd'] as const;

export const switchNode = defineNode({
  type: 'switch',
  family: 'sequence',
  help: 'Selects one of four signals and routes it on. Each clock pulse moves to the next one that has a cable.',
  inputs: { a: 'audio', b: 'audio', c: 'audio', d: 'audio', ...clockInputs },
  outputs: { out: 'audio' },
  params: {
    select: { default: 1, min: 1, max: PORTS.length, step: 1 },
    fade: {
      ...seconds(0.01, 2),
      help: 'A short fade keeps audio from clicking. Use 0 for gates and pitches.',
    },
  },
  panel: {
    height: 20,
    draw: (view) =>
      columnsOf(wholePanel(view), PORTS.length, 3).flatMap((box, index) => [
        ...boxes(index + 1 === Math.round(view.params.select) ? 'ink-area' : 'ink-well', [box], 3),
        caption(box, PORTS[index] ?? ''),
      ]),
    animate: (view) =>
      boxes('ink-trace', [columnOf(wholePanel(view), reading(view.display, 'chosen'), PORTS.length, 3)], 3),
    controls: (view) =>
      columnsOf(wholePanel(view), PORTS.length, 3).map((box, index) => ({
        label: `Select ${PORTS[index]}`,
        state: index + 1 === Math.round(view.params.select),
        box,
        press: ({ set }) => set({ select: index + 1 }),
      })),
  },
  modular(inputs, dsp) {
    const cabled = PORTS.flatMap((port, index) => (dsp.connected(port) ? [index] : []));
    const selected = inputs.select
      .round()
      .sub(1)
      .clamp(0, PORTS.length - 1);
    const tick = dsp.rising(inputs.clock);
    // As in a sequencer, the first pulse, and the first after a reset, is for the first step.
    const [isFresh, moved] = [dsp.state(1), dsp.state()];
    const waits = isFresh.or(dsp.rising(inputs.reset));
    isFresh.set(waits.and(tick.not()));
    const startsOver = selected.ne(dsp.previous(selected)).or(tick.and(waits));
    const count = Math.max(1, cabled.length);
    const moves = moved.set(startsOver.select(0, moved.add(tick).mod(count)));
    const turn = dsp.sum([moves, ...cabled.map((port) => selected.gt(port))]).mod(count);
    const chosen = dsp.connected('clock')
      ? dsp.sum(cabled.map((port, at) => turn.eq(at).mul(port)))
      : selected;
    const isStart = isFirstSample(dsp);
    dsp.show('chosen', chosen);
    return {
      out: dsp.sum(
        PORTS.map((port, index) => inputs[port].mul(smooth(dsp, chosen.eq(index), inputs.fade, isStart))),
      ),
    };
  },
});
