import { defineNode } from '../../../define-node.ts';
import type { Value } from '../../../dsp/value.ts';
import { decibels } from '../../common-params.ts';
import type { AnyDsp } from '../../parts/envelopes.ts';
import { gainOf } from '../../parts/notes.ts';
import { reductionMeter } from './reduction-meter.ts';
import { TRUE_PEAK_LAG, truePeak } from './true-peak.ts';

const LOOKAHEAD_SECONDS = 0.0015;
/** The gain stays down for 2³ lookaheads, half a cycle of a bass note, so that it does not ride the wave. */
const HOLD_DOUBLINGS = 3;

function delayed(dsp: AnyDsp, signal: Value, samples: number): Value {
  const line = dsp.delayLine(samples);
  line.write(signal);
  return line.read(samples, 'none');
}

/** Joins the last 2ⁿ samples in n steps, each of which doubles the window. */
function overWindow(
  dsp: AnyDsp,
  signal: Value,
  doublings: number,
  join: (a: Value, b: Value) => Value,
): Value {
  let joined = signal;
  for (let step = 0; step < doublings; step++) joined = join(joined, delayed(dsp, joined, 2 ** step));
  return joined;
}

/** The lookahead is 2 to this power, less one sample. */
const doublingsAt = (sampleRate: number): number =>
  Math.max(5, Math.round(Math.log2(LOOKAHEAD_SECONDS * sampleRate)));

export const limiter = defineNode({
  type: 'limiter',
  family: 'effect',
  help: 'Makes a mix loud with no clipping: no peak passes the ceiling, even between samples. It looks ahead, and so delays by about 1.5 ms.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    gain: decibels(0, -12, 24),
    ceiling: decibels(-1, -24, 0),
    release: { default: 0.12, min: 0.01, max: 2, unit: 's', taper: 'log' },
  },
  mixes: true,
  channels: 2,
  panel: reductionMeter,
  latency: ({ sampleRate }) => 2 ** doublingsAt(sampleRate) - 1,
  modular({ gain, ceiling, release }, dsp) {
    const doublings = doublingsAt(dsp.sampleRate);
    const [boost, most] = [gainOf(gain), gainOf(ceiling)];
    const [left, right] = dsp.stereo('in');
    // Both sides are turned down alike, so that the image stays put.
    const peak = left === right ? truePeak(dsp, left) : truePeak(dsp, left).max(truePeak(dsp, right));
    const needed = most.div(peak.mul(boost).max(most)).oneMinus();
    const held = overWindow(dsp, needed, doublings + HOLD_DOUBLINGS, (a, b) => a.max(b));
    const easing = dsp.state();
    const eased = easing.set(
      easing
        .mul(
          dsp
            .value(-1 / dsp.sampleRate)
            .div(release.max(1e-4))
            .exp(),
        )
        .max(held),
    );
    // Every cut in this mean is deep enough for the sample that is about to leave the delay, so the mean is too.
    const half = overWindow(dsp, eased, doublings - 1, (a, b) => a.mix(b, 0.5));
    const cut = half.mix(delayed(dsp, half, 2 ** (doublings - 1) - TRUE_PEAK_LAG), 0.5);
    dsp.show('cut', cut);
    const limit = (sound: Value): Value =>
      delayed(dsp, sound.mul(boost), 2 ** doublings - 1)
        .mul(cut.oneMinus())
        .clamp(most.neg(), most);
    return { out: [limit(left), limit(right)] };
  },
});
