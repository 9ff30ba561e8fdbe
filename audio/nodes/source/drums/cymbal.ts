import { defineNode } from '../../../define-node.ts';
import type { Value } from '../../../dsp/value.ts';
import { decayTime, loudness, share } from '../../common-params.ts';
import { strike } from '../../parts/envelopes.ts';
import { bandpass, integratorGain, stateVariable } from '../../parts/filters.ts';
import { whiteNoise } from '../../parts/noise.ts';
import { transposed, velocityOf } from '../../parts/notes.ts';

/** Three sets of sines with no harmony between them. Their product has all their sums and differences: 256 partials. */
const PARTIALS = [
  [331, 1187, 2693, 4441],
  [523, 1741, 3109, 5867],
  [197, 877, 2311, 3803],
];
/** The ring of the dome, over the lowest partial of the wash. */
const BELL = [
  [2489, 1],
  [3371, 0.7],
  [5233, 0.5],
] as const;

export const cymbal = defineNode({
  type: 'cymbal',
  family: 'source',
  help: 'A cymbal, from the ping of a ride to the wash of a crash, or tuned down, a gong.',
  keywords: ['crash', 'ride', 'gong', 'drum'],
  inputs: { gate: 'gate', velocity: 'control', choke: 'gate' },
  outputs: { out: 'audio' },
  params: {
    tune: { default: 0, min: -36, max: 6, unit: 'st' },
    decay: decayTime(3, 0.2, 12),
    wash: { ...share(0.7), help: 'From the tip of the stick on the dome to its shoulder on the edge.' },
    level: loudness(0.3),
  },
  modular({ gate, velocity, choke, tune, decay, wash, level }, dsp) {
    const hit = dsp.rising(gate);
    const force = dsp.hold(velocityOf(dsp, velocity), hit);
    const size = transposed(1, tune.clamp(-60, 6));
    const time = choke.isHigh().select(0.08, decay);
    const sine = (hertz: number): Value => dsp.phasor(size.mul(hertz)).phase.sinCycles();
    const metal = PARTIALS.map((set) => dsp.sum(set.map(sine))).reduce((product, set) => product.mul(set));
    const alloy = metal.mul(0.2).add(whiteNoise(dsp).mul(size.min(1)).mul(0.7));

    // A blow puts its energy into the low modes. It spreads upwards within a moment, and the highs die first.
    const bloom = strike(dsp, hit, 0.12, wash.mul(0.7)).oneMinus();
    const body = bandpass(dsp, alloy, size.mul(3200), 0.7).mul(strike(dsp, hit, time));
    const sizzle = stateVariable(dsp, alloy, integratorGain(size.mul(6500), dsp), 1.2).high;
    const edge = sizzle.mul(strike(dsp, hit, time.mul(0.6)).mul(bloom));
    const ping = dsp
      .sum(BELL.map(([hertz, strength]) => sine(hertz).mul(strength * 0.15)))
      .mul(strike(dsp, hit, time.mul(0.7)));
    const stick = sizzle.mul(strike(dsp, hit, 0.15));
    return { out: ping.add(stick).mix(body.add(edge), wash.mul(0.85).add(0.15)).mul(force).mul(level) };
  },
});
