// WebAssembly has no transcendental functions. These are minimax polynomials, good to single precision.
import {
  add,
  bitwise,
  compare,
  constant,
  constantOf,
  div,
  integer,
  max,
  min,
  mul,
  narrow,
  type Op,
  type OpOrNumber,
  op,
  ROUNDER,
  select,
  shift,
  sub,
  unary,
} from './ir.ts';

const SINE = [6.28318527, -41.3416775, 81.6022311, -76.5749886, 39.7108905];
const EXP2 = [1, 0.693146978, 0.240222421, 0.0555073374, 0.00967151266, 0.00132647269];
const ATAN = [
  0.999999417, -0.333270133, 0.198873206, -0.135121737, 0.084354053, -0.0374429509, 0.00800689158,
];
const ATANH = [1, 1 / 3, 1 / 5, 1 / 7];

const MANTISSA_BITS = 23;
const SQRT_HALF_BITS = 0x3f3504f3;

/** By Estrin's scheme, in which the pairs of terms do not wait for each other. */
function polynomial(x: Op, terms: readonly OpOrNumber[]): OpOrNumber {
  if (terms.length <= 1) return terms[0] ?? 0;
  const pairs = terms.flatMap((term, i) => (i % 2 === 0 ? add(mul(terms[i + 1] ?? 0, x), term) : []));
  return polynomial(mul(x, x), pairs);
}

const oddPolynomial = (x: Op, terms: readonly number[]): Op => mul(polynomial(mul(x, x), terms), x);

/** A constant's result is worked out exactly, while compiling. */
const folding =
  (exact: (x: number) => number, build: (x: Op) => Op) =>
  (x: Op): Op => {
    const known = constantOf(x);
    return known === undefined ? build(x) : constant(exact(known));
  };

export const sinCycles = folding(
  (cycles) => Math.sin(2 * Math.PI * cycles),
  (cycles) => {
    const turn = narrow(sub(cycles, unary('nearest', cycles)));
    return oddPolynomial(max(min(turn, sub(0.5, turn)), sub(-0.5, turn)), SINE);
  },
);

export const exp2 = folding(
  (x) => 2 ** x,
  (x) => {
    const bounded = min(max(narrow(x), -127), 128);
    const rounded = add(bounded, ROUNDER);
    const power = bitwise('iadd', shift(rounded, MANTISSA_BITS), integer(127 << MANTISSA_BITS));
    return mul(polynomial(sub(bounded, sub(rounded, ROUNDER)), EXP2), power);
  },
);

/** Of a number above zero. Zero gives -127. */
function positiveLog2(x: Op): Op {
  const offset = bitwise('isub', x, integer(SQRT_HALF_BITS));
  const mantissa = bitwise(
    'iadd',
    bitwise('and', offset, integer(2 ** MANTISSA_BITS - 1)),
    integer(SQRT_HALF_BITS),
  );
  const biased = shift(bitwise('iadd', offset, integer(128 << MANTISSA_BITS)), -MANTISSA_BITS);
  const ratio = div(sub(mantissa, 1), add(mantissa, 1));
  return add(sub(op('fromInt', [biased]), 128), mul(oddPolynomial(ratio, ATANH), 2 * Math.LOG2E));
}

/** Zero gives -127 and not minus infinity, so that silence has a level in decibels. */
export const log2 = folding(
  (x) => Math.max(Math.log2(x), -127),
  (x) => select(compare('le', 0, x), positiveLog2(unary('abs', narrow(x))), Number.NaN),
);

const MAX_MULTIPLIED_POWER = 16;

function wholePower(base: Op, exponent: number): Op {
  if (exponent <= 1) return exponent === 0 ? constant(1) : base;
  const half = wholePower(mul(base, base), exponent >> 1);
  return exponent % 2 === 1 ? mul(half, base) : half;
}

/** As in JavaScript, a negative base needs a whole exponent. */
export function pow(base: Op, exponent: Op): Op {
  const [knownBase, known] = [constantOf(base), constantOf(exponent)];
  if (knownBase !== undefined && known !== undefined) return constant(knownBase ** known);
  if (knownBase !== undefined && knownBase > 0) return exp2(mul(exponent, Math.log2(knownBase)));
  if (known !== undefined && Number.isInteger(known) && Math.abs(known) <= MAX_MULTIPLIED_POWER) {
    return known < 0 ? div(1, wholePower(base, -known)) : wholePower(base, known);
  }
  const size = exp2(mul(positiveLog2(unary('abs', narrow(base))), exponent));
  const half = mul(exponent, 0.5);
  const parity = sub(half, unary('floor', half));
  const negativeSign = select(
    compare('eq', parity, 0),
    1,
    select(compare('eq', parity, 0.5), -1, Number.NaN),
  );
  const ofZero = select(compare('lt', exponent, 0), Number.POSITIVE_INFINITY, compare('eq', exponent, 0));
  return select(compare('eq', base, 0), ofZero, mul(size, select(compare('lt', base, 0), negativeSign, 1)));
}

export const atan = folding(Math.atan, (wide) => {
  const x = narrow(wide);
  const isSteep = compare('lt', 1, unary('abs', x));
  const angle = oddPolynomial(select(isSteep, div(1, x), x), ATAN);
  return select(isSteep, sub(select(compare('lt', x, 0), -Math.PI / 2, Math.PI / 2), angle), angle);
});

/** Lambert's continued fraction, which unlike a form with `exp` stays exact for quiet signals. */
const TANH_ABOVE = [654729075, 91891800, 2837835, 25740, 55].map((term) => term / 654729075);
const TANH_BELOW = [654729075, 310134825, 18918900, 315315, 1485, 1].map((term) => term / 654729075);
/** Where the fraction comes closest to 1. */
const TANH_REACH = 7;

export const tanh = folding(Math.tanh, (wide) => {
  const x = min(max(narrow(wide), -TANH_REACH), TANH_REACH);
  const square = mul(x, x);
  return div(mul(polynomial(square, TANH_ABOVE), x), polynomial(square, TANH_BELOW));
});
