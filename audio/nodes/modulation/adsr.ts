import { defineNode } from '../../define-node.ts';
import { seconds, share } from '../common-params.ts';
import { filledCurve, well } from '../display/plot.ts';

/** A decay falls like an exponential through this many halvings, 40 dB, and is bent to arrive on time. */
const HALVINGS = Math.log2(100);
const FLOOR = 2 ** -HALVINGS;
/** More than the rounding of a step to single precision adds up to, so that a stage ends in its own sample. */
const ARRIVED = 1e-7;
const PEAK = 1 + ARRIVED;
const COLUMNS = 96;

const fall = (progress: number): number => (2 ** (-HALVINGS * progress) - FLOOR) / (1 - FLOOR);

export const adsr = defineNode({
  type: 'adsr',
  title: 'ADSR',
  family: 'modulation',
  help: 'An envelope: rises when the gate opens, falls to the sustain level, and dies away when it closes.',
  inputs: { gate: 'gate', retrigger: 'gate' },
  outputs: { out: 'control' },
  params: {
    attack: seconds(0.005, 10),
    decay: seconds(0.2, 10),
    sustain: share(0.7),
    release: seconds(0.3, 10),
  },
  panel: {
    height: 32,
    draw({ width, height, params: { attack, decay, sustain, release } }) {
      // Widths go by the square root of each time, so that a short attack still shows beside a long release.
      const [a = 0, d = 0, s = 0, r = 0] = [attack, decay, 0.1, release].map((time) =>
        Math.sqrt(Math.max(time, 1e-4)),
      );
      const levelAt = (x: number): number => {
        if (x < a) return x / a;
        if (x < a + d + s) return sustain + (1 - sustain) * fall(Math.min(1, (x - a) / d));
        return sustain * fall((x - a - d - s) / r);
      };
      const heights = Array.from({ length: COLUMNS + 1 }, (_, i) => levelAt(((a + d + s + r) * i) / COLUMNS));
      return [
        well({ x: 0, y: 0, width, height }),
        ...filledCurve({ x: 3, y: 3, width: width - 6, height: height - 6 }, heights),
      ];
    },
  },
  modular({ gate, retrigger, attack, decay, sustain, release }, dsp) {
    // One countdown times all stages: from 2 to 1 in the attack, and from 1 to 0 in the decay or the release.
    const [level, countdown, last] = [dsp.state(), dsp.preciseState(), dsp.state()];
    const isOpen = gate.isHigh();
    const starts = dsp.rising(gate).or(dsp.rising(retrigger).and(isOpen));
    const ends = dsp.falling(gate);
    const [up = attack, down = decay, away = release] = [attack, decay, release].map((time) =>
      dsp.value(1).div(time.mul(dsp.sampleRate).max(1)),
    );

    // A new attack sets out from where the level is, so that a fast run of notes does not click.
    // By `rarely`, so that a sample need not wait for the level of the one before, which takes long to work out.
    const turns = starts.or(ends);
    const reached = dsp.rarely(turns, () => level);
    const from = turns.select(starts.select(dsp.value(2).sub(reached.precise()), 1), countdown);
    const isRising = from.gt(PEAK);
    const risen = from.sub(up).max(1);
    const fallen = from.sub(isOpen.select(down, away)).max(0);
    countdown.set(isRising.select(risen, fallen));

    const toGo = fallen.single();
    const left = toGo.gt(ARRIVED).select(
      toGo
        .mul(HALVINGS)
        .exp2()
        .sub(1)
        .mul(FLOOR / (1 - FLOOR)),
      0,
    );
    const released = last.set(turns.select(reached, last)).mul(left);
    const falling = isOpen.select(sustain.clamp(0, 1).mix(1, left), released);
    return { out: level.set(isRising.select(dsp.value(2).sub(risen).single(), falling)) };
  },
});
