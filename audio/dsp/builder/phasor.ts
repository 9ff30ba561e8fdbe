import type { Phasor, State } from '../dsp.ts';
import { add, type Block, constant, mul, type Op, op, select, sub } from '../ir.ts';
import { Value } from '../value.ts';

/** Adding 3 to a double leaves its fraction in the lowest 51 bits. */
const [ALIGNER, FRACTION_BITS] = [3, 51];
/** More than that rounding can lose, so that a cycle of a whole number of samples never ends one late. */
const BIAS = 2 ** -FRACTION_BITS;
const [DOUBLE_BITS, FLOAT_BITS] = [52, 24];

const wideShift = (x: Op, bits: number): Op => op('shift', [x], { value: bits, wide: true });

/**
 * Counts the phase in a 64-bit integer, which wraps by itself and gathers no rounding.
 * `carry` starts at 1, and says that the count wrapped on its way to this sample.
 */
export function phasor(block: Block, carry: State, cyclesPerSample: Value, reset: Value): Phasor {
  const wide = true;
  const next = op('state', [], { block, wide, varies: true });
  const count = select(reset.op, 0, next);
  const aligned = add(cyclesPerSample.op, ALIGNER + BIAS);
  const advanced = op('iadd', [count, wideShift(aligned, 64 - FRACTION_BITS)], { wide });
  block.writer = op('update', [advanced, next], { block, value: 1, varies: true });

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
