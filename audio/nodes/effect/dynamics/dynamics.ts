import { defineNode } from '../../../define-node.ts';
import type { Value } from '../../../dsp/value.ts';
import { decibels, seconds } from '../../common-params.ts';
import { type AnyDsp, fallPerSample, SIXTY_DB, untilSilent } from '../../parts/envelopes.ts';
import { gainOf } from '../../parts/notes.ts';
import { reductionMeter } from './reduction-meter.ts';

/** Half a cycle of a bass note, so that a steady tone reads as its peak, and the gain does not ride the wave. */
const HOLD_SECONDS = 0.0125;
const DECIBELS_PER_DOUBLING = 20 * Math.log10(2);
/** The most that it turns down. A gate that has come so far is shut. */
const RANGE_DB = 90;
/** A gate is an expander that is this steep. */
const GATE_SLOPE = 200;

/** The highest of the last one or two stretches of `HOLD_SECONDS`. */
function heldPeak(dsp: AnyDsp, size: Value): Value {
  const [age, current, last] = [dsp.state(), dsp.state(), dsp.state()];
  const isOver = age.ge(HOLD_SECONDS * dsp.sampleRate);
  const peak = current
    .set(isOver.select(size, current.max(size)))
    .max(last.set(isOver.select(current, last)));
  age.set(isOver.or(peak.eq(0)).select(0, age.add(1)));
  return peak;
}

export const dynamics = defineNode({
  type: 'dynamics',
  family: 'effect',
  help: 'A compressor, expander or noise gate with no delay. With a cable to its sidechain, it listens to that, as for ducking under a kick.',
  keywords: ['compressor', 'sidechain', 'noise gate', 'expander', 'ducking'],
  inputs: { in: 'audio', sidechain: 'audio' },
  outputs: { out: 'audio' },
  params: {
    mode: { default: 'compress', options: ['compress', 'expand', 'gate'] },
    threshold: { ...decibels(-18, -80, 0), help: 'Of the peak level.' },
    ratio: { default: 4, min: 1, max: 40, taper: 'log' },
    knee: { ...decibels(6, 0, 24), help: 'The width of the bend around the threshold. A gate has none.' },
    attack: {
      ...seconds(0.005, 0.5),
      help: 'How long the gain takes to go 63% of the way, as the level rises.',
    },
    release: { ...seconds(0.12, 4), help: 'The same as it falls.' },
    gain: decibels(0, -24, 24),
  },
  mixes: true,
  channels: 2,
  panel: reductionMeter,
  modular({ mode, threshold, ratio, knee, attack, release, gain }, dsp) {
    const [left, right] = dsp.stereo('in');
    const [keyLeft, keyRight] = dsp.connected('sidechain') ? dsp.stereo('sidechain') : [left, right];
    const over = heldPeak(dsp, keyLeft.abs().max(keyRight.abs()))
      .log2()
      .mul(DECIBELS_PER_DOUBLING)
      .sub(threshold);
    const beyond = mode === 'compress' ? over : over.neg();
    // Within the knee, a parabola joins the two straight lines.
    const width = mode === 'gate' ? dsp.value(0.1) : knee.max(1e-3);
    const into = beyond.add(width.mul(0.5)).clamp(0, width);
    const excess = into
      .pow(2)
      .div(width.mul(2))
      .add(beyond.sub(width.mul(0.5)).max(0));
    const slope = {
      compress: ratio.max(1).pow(-1).oneMinus(),
      expand: ratio.max(1).sub(1),
      gate: GATE_SLOPE,
    }[mode];
    const wanted = excess.mul(slope).min(RANGE_DB);

    // A compressor moves evenly in decibels. The others move in gain, or they would be slow to open from silence.
    const target = mode === 'compress' ? wanted : wanted.lt(RANGE_DB).select(gainOf(wanted.neg()), 0);
    const followed = dsp.state();
    const kept = (time: Value): Value => fallPerSample(dsp, time.mul(SIXTY_DB));
    const now = followed.set(
      untilSilent(target.mix(followed, target.gt(followed).select(kept(attack), kept(release)))),
    );
    const factor = mode === 'compress' ? gainOf(now.neg()) : now;
    dsp.show('cut', factor.oneMinus());
    const total = factor.mul(gainOf(gain));
    return { out: [left.mul(total), right.mul(total)] };
  },
});
