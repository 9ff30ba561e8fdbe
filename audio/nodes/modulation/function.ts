import { clamp } from '../../../graph/values/taper.ts';
import { defineNode } from '../../define-node.ts';
import { seconds } from '../common-params.ts';
import { filledCurve, well } from '../display/plot.ts';
import { wholePanel } from '../parts/drawing.ts';

const DRAWN_POINTS = 65;
/** At full curve, a slope is this many halvings steeper at one end than at the other. */
const BEND = 4;

const bent = (ramp: number, curve: number): number => ramp / (ramp + 2 ** (BEND * curve) * (1 - ramp));

export const functionNode = defineNode({
  type: 'function',
  family: 'modulation',
  help: 'A rise and a fall: an envelope for percussion, or looping, an LFO of any shape. Its end can start another.',
  keywords: ['attack decay', 'slope', 'looping envelope', 'ramp'],
  inputs: { gate: 'gate' },
  outputs: { out: 'control', end: 'gate' },
  params: {
    mode: {
      default: 'once',
      options: ['once', 'hold', 'loop'],
      help: 'Rises and falls at each gate, or stays up until it closes, or goes round: while it is open, if it has a cable.',
    },
    rise: seconds(0.01, 20),
    fall: seconds(0.4, 20),
    curve: {
      default: 0,
      min: -1,
      max: 1,
      help: 'From swollen, through straight, to hollow like a natural decay.',
    },
  },
  panel: {
    height: 32,
    draw(view) {
      const { rise, fall, curve } = view.params;
      const [up = 1, down = 1] = [rise, fall].map((time) => Math.sqrt(Math.max(time, 1e-4)));
      const heights = Array.from({ length: DRAWN_POINTS }, (_, index) => {
        const x = ((up + down) * index) / (DRAWN_POINTS - 1);
        return bent(Math.max(0, Math.min(x / up, 1 - (x - up) / down)), clamp(curve, -2, 2));
      });
      return [
        well(wholePanel(view)),
        ...filledCurve({ x: 3, y: 3, width: view.width - 6, height: view.height - 6 }, heights),
      ];
    },
  },
  modular({ gate, mode, rise, fall, curve }, dsp) {
    const [ramp, wasRising] = [dsp.preciseState(), dsp.state()];
    const isOpen = mode === 'loop' && !dsp.connected('gate') ? dsp.value(1) : gate.isHigh();
    const starts = mode === 'loop' ? dsp.rising(isOpen).or(isOpen.and(ramp.le(0))) : dsp.rising(isOpen);
    // A new rise sets out from where the level is, so that it does not click.
    const isRising = mode === 'hold' ? isOpen : wasRising.set(starts.or(wasRising.and(ramp.lt(1))));
    const [up = rise, down = fall] = [rise, fall].map((time) =>
      dsp.value(1).div(time.mul(dsp.sampleRate).max(1)),
    );
    const next = ramp.set(ramp.add(isRising.select(up, down.neg())).clamp(0, 1));
    const height = next.single();
    return {
      out: height.div(height.oneMinus().mul(curve.clamp(-2, 2).mul(BEND).exp2()).add(height)),
      end: next.le(0).and(ramp.gt(0)),
    };
  },
});
