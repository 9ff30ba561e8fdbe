// BiquadFilterNode by the Web Audio specification, whose formulas are those of the Audio EQ Cookbook.
import type { Operand, Value } from '../../dsp/value.ts';
import type { StandIn } from '../../node-type.ts';

interface Inputs {
  readonly in: Value;
  readonly type: keyof typeof RESPONSES;
  readonly frequency: Value;
  readonly q: Value;
  readonly gain: Value;
  readonly detune: Value;
}

type Triple = readonly [Value, Value, Value];

interface Terms {
  readonly cos: Value;
  /** 1 − cos, which is too small at low frequencies to be had by subtracting. */
  readonly versine: Value;
  readonly sin: Value;
  readonly q: Value;
  /** The square root of the gain. */
  readonly root: Value;
}

interface Response {
  readonly above: Triple;
  readonly below: Triple;
  /** The formulas divide by zero at the ends of their ranges. These are their limits, as plain gains. */
  readonly atZero: Operand;
  readonly atNyquist: Operand;
  readonly withNoQ?: Operand;
}

const resonant = (cos: Value, alpha: Value): Triple => [alpha.add(1), cos.mul(-2), alpha.oneMinus()];
const alphaOf = ({ sin, q }: Terms): Value => sin.div(q.max(1e-9).mul(2));
const alphaOfDecibels = ({ sin, q }: Terms): Value =>
  sin.mul(
    q
      .mul(-Math.log2(10) / 20)
      .exp2()
      .mul(0.5),
  );

/** With a `side` of 1 it lifts the lows, and with -1 the highs. */
function shelf({ cos, sin, root }: Terms, side: 1 | -1): Pick<Response, 'above' | 'below'> {
  const [sum, difference, turn] = [root.add(1), root.sub(1), cos.mul(side)];
  const slope = root.sqrt().mul(sin).mul(Math.SQRT2);
  const [top, bottom] = [sum.sub(difference.mul(turn)), sum.add(difference.mul(turn))];
  return {
    above: [
      root.mul(top.add(slope)),
      root.mul(difference.sub(sum.mul(turn))).mul(2 * side),
      root.mul(top.sub(slope)),
    ],
    below: [bottom.add(slope), difference.add(sum.mul(turn)).mul(-2 * side), bottom.sub(slope)],
  };
}

const RESPONSES = {
  lowpass: (terms: Terms): Response => ({
    above: [terms.versine.mul(0.5), terms.versine, terms.versine.mul(0.5)],
    below: resonant(terms.cos, alphaOfDecibels(terms)),
    atZero: 0,
    atNyquist: 1,
  }),
  highpass(terms: Terms): Response {
    const half = terms.cos.add(1).mul(0.5);
    return {
      above: [half, half.mul(-2), half],
      below: resonant(terms.cos, alphaOfDecibels(terms)),
      atZero: 1,
      atNyquist: 0,
    };
  },
  bandpass(terms: Terms): Response {
    const alpha = alphaOf(terms);
    return {
      above: [alpha, alpha.mul(0), alpha.neg()],
      below: resonant(terms.cos, alpha),
      atZero: 0,
      atNyquist: 0,
      withNoQ: 1,
    };
  },
  notch: (terms: Terms): Response => ({
    above: resonant(terms.cos, terms.cos.mul(0)),
    below: resonant(terms.cos, alphaOf(terms)),
    atZero: 1,
    atNyquist: 1,
    withNoQ: 0,
  }),
  allpass(terms: Terms): Response {
    const below = resonant(terms.cos, alphaOf(terms));
    return { above: [below[2], below[1], below[0]], below, atZero: 1, atNyquist: 1, withNoQ: -1 };
  },
  peaking: (terms: Terms): Response => ({
    above: resonant(terms.cos, alphaOf(terms).mul(terms.root)),
    below: resonant(terms.cos, alphaOf(terms).div(terms.root)),
    atZero: 1,
    atNyquist: 1,
    withNoQ: terms.root.pow(2),
  }),
  lowshelf: (terms: Terms): Response => ({ ...shelf(terms, 1), atZero: 1, atNyquist: terms.root.pow(2) }),
  highshelf: (terms: Terms): Response => ({ ...shelf(terms, -1), atZero: terms.root.pow(2), atNyquist: 1 }),
};

export const biquad: StandIn = {
  modular({ in: input, type, frequency, q, gain, detune }: Inputs, dsp) {
    const hertz = frequency.clamp(0, dsp.sampleRate / 2).mul(detune.mul(1 / 1200).exp2());
    const cycles = hertz.div(dsp.sampleRate).min(0.5);
    const versine = cycles.mul(0.5).sinCycles().precise().pow(2).mul(2);
    const root = gain
      .mul(Math.log2(10) / 40)
      .exp2()
      .precise();
    const terms = { cos: versine.oneMinus(), versine, sin: cycles.sinCycles().precise(), q, root };
    const { above, below, atZero, atNyquist, withNoQ } = RESPONSES[type](terms);

    const [isZero, isNyquist] = [cycles.le(0), cycles.ge(0.5)];
    const isFlat = isZero.or(isNyquist).or(withNoQ === undefined ? 0 : q.le(0));
    const flatGain = isZero.select(atZero, isNyquist.select(atNyquist, withNoQ ?? 0));
    const scale = dsp.value(1).div(below[0]);
    const coefficient = (term: Value, flat: Operand = 0): Value => isFlat.select(flat, term.mul(scale));

    // Direct form I, in double precision, as browsers have it.
    const [x1, x2, y1, y2] = [dsp.state(), dsp.state(), dsp.preciseState(), dsp.preciseState()];
    const fed = dsp.sum([
      coefficient(above[0], flatGain).mul(input),
      coefficient(above[1]).mul(x1),
      coefficient(above[2]).mul(x2),
    ]);
    const out = fed.sub(coefficient(below[2]).mul(y2)).sub(coefficient(below[1]).mul(y1));
    x1.set(input);
    x2.set(x1);
    y2.set(y1);
    return { out: y1.set(out).single() };
  },
};
