import type { Phasor, State } from '../dsp.ts';
import { add, constant, mul, type Op, op, type Region, raise, select, sub } from '../ir.ts';
import { Value } from '../value.ts';

/** Adding 3 to a double leaves its fraction in the lowest 51 bits. */
const [ALIGNER, FRACTION_BITS] = [3, 51];
/** More than the rounding to those 51 bits can lose, so that a cycle of a whole number of samples never ends one late. */
const BIAS = 2 ** -FRACTION_BITS;
const [DOUBLE_BITS, FLOAT_BITS] = [52, 24];
const LOWEST_AUDIBLE_HERTZ = 20;

const wideShift = (x: Op, bits: number): Op => op('shift', [x], { value: bits, wide: true });

interface PhasorParts {
  readonly region: Region;
  /** It starts at 1, and says that the count wrapped on its way to this sample. */
  readonly carry: State;
  readonly tier: number;
  readonly sampleRate: number;
}

/** A phase accumulator: it counts the phase in a 64-bit integer, which wraps by itself and gathers no rounding. */
export function phasor(hertz: Value, reset: Value, { region, carry, tier, sampleRate }: PhasorParts): Phasor {
  const wide = true;
  const next = op('state', [], { region, wide });
  const count = select(reset.op, 0, next);
  const aligned = add(hertz.precise().mul(1 / sampleRate).op, ALIGNER + BIAS);
  const advanced = op('advance', [count, wideShift(aligned, 64 - FRACTION_BITS)], {
    wide,
    value: LOWEST_AUDIBLE_HERTZ / sampleRate,
  });
  region.writer = op('update', [raise(advanced, tier), next], { region, value: 1 });

  const top = op('shift', [op('upper', [count])], { value: FLOAT_BITS - 32 });
  const fromOneToTwo = op('or', [wideShift(count, DOUBLE_BITS - 64), constant(1, wide)], { wide });
  const precisePhase = new Value(sub(fromOneToTwo, 1));
  carry.set(precisePhase.add(new Value(sub(aligned, ALIGNER))).floor());
  return {
    phase: new Value(mul(op('fromInt', [top]), 2 ** -FLOAT_BITS)),
    precisePhase,
    wrapped: carry.or(reset),
  };
}
