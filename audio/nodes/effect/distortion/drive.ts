import { defineNode } from '../../../define-node.ts';
import type { Value } from '../../../dsp/value.ts';
import { decibels, dryWet, loudness, share } from '../../common-params.ts';
import { blockDc } from '../../parts/filters.ts';
import { gainOf } from '../../parts/notes.ts';
import { DISTORTION_LATENCY, distort } from './distort.ts';

/** A signal of this level comes out as it went in, so the drive changes the tone more than the volume. */
const NOMINAL = 0.5;

/** The area under the curve. */
const area = (x: Value): Value => x.mul(x).add(1).sqrt();
const curve = (x: Value): Value => x.div(area(x));

export const drive = defineNode({
  type: 'drive',
  family: 'effect',
  help: 'Distortion with no aliasing, from warm saturation through overdrive to fuzz.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    drive: decibels(14, 0, 48),
    bias: { ...share(0), help: 'Clips one side sooner, which adds even harmonics as a valve does.' },
    mix: dryWet(1),
    level: loudness(1),
  },
  latency: () => DISTORTION_LATENCY,
  modular({ in: input, drive, bias, mix, level }, dsp) {
    const gain = gainOf(drive);
    const makeUp = dsp.value(NOMINAL).div(curve(gain.mul(NOMINAL)).max(1e-6));
    const driven = distort(dsp, input, mix, (from, to) => {
      const [a, b] = [from.mul(gain).add(bias), to.mul(gain).add(bias)];
      // The difference of the areas over b − a, in a form that holds when the two are equal.
      return a
        .add(b)
        .div(area(a).add(area(b)))
        .sub(curve(bias))
        .mul(makeUp);
    });
    return { out: blockDc(dsp, driven).mul(level) };
  },
});
