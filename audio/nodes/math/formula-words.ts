// The operators and functions of a formula.
import type { Value } from '../../dsp/value.ts';

export type Apply = (...operands: Value[]) => Value;

export const CONSTANTS: Readonly<Record<string, number>> = { pi: Math.PI, tau: 2 * Math.PI, e: Math.E };

/** From the loosest to the tightest. The choice `?:` is looser still, and signs and powers are tighter. */
export const LEVELS: readonly Readonly<Record<string, Apply>>[] = [
  { '||': (a, b) => a.or(b) },
  { '&&': (a, b) => a.and(b) },
  { '==': (a, b) => a.eq(b), '!=': (a, b) => a.ne(b) },
  { '<': (a, b) => a.lt(b), '<=': (a, b) => a.le(b), '>': (a, b) => a.gt(b), '>=': (a, b) => a.ge(b) },
  { '+': (a, b) => a.add(b), '-': (a, b) => a.sub(b) },
  { '*': (a, b) => a.mul(b), '/': (a, b) => a.div(b), '%': (a, b) => a.mod(b) },
];

export const PREFIXES: Readonly<Record<string, Apply>> = {
  '-': (x) => x.neg(),
  '+': (x) => x,
  '!': (x) => x.not(),
};

const power: Apply = (base, exponent) => base.pow(exponent);
export const OPERATORS: Readonly<Record<string, Apply>> = Object.assign({ '^': power }, ...LEVELS);
export const choose: Apply = (condition, yes, no) => condition.select(yes, no);

const atan2: Apply = (y, x) => {
  const behind = y.lt(0).select(-Math.PI, Math.PI);
  return x.select(y.div(x).atan().add(x.lt(0).select(behind, 0)), y.sign().mul(Math.PI / 2));
};

/** The other side of a right triangle whose longest is 1. */
const otherSide = (x: Value): Value => x.oneMinus().mul(x.add(1)).sqrt();

/** Each takes as many values as it has parameters. */
export const FUNCTIONS: Readonly<Record<string, Apply>> = {
  sin: (x) => x.sin(),
  cos: (x) => x.cos(),
  tan: (x) => x.tan(),
  asin: (x) => atan2(x, otherSide(x)),
  acos: (x) => atan2(otherSide(x), x),
  atan: (x) => x.atan(),
  atan2,
  sinh: (x) => x.exp().sub(x.neg().exp()).mul(0.5),
  cosh: (x) => x.exp().add(x.neg().exp()).mul(0.5),
  tanh: (x) => x.tanh(),
  exp: (x) => x.exp(),
  exp2: (x) => x.exp2(),
  log: (x) => x.log(),
  ln: (x) => x.log(),
  log2: (x) => x.log2(),
  log10: (x) => x.log().mul(Math.LOG10E),
  sqrt: (x) => x.sqrt(),
  pow: power,
  abs: (x) => x.abs(),
  sign: (x) => x.sign(),
  floor: (x) => x.floor(),
  ceil: (x) => x.ceil(),
  round: (x) => x.round(),
  trunc: (x) => x.abs().floor().mul(x.sign()),
  fract: (x) => x.fract(),
  mod: (x, divisor) => x.mod(divisor),
  min: (a, b) => a.min(b),
  max: (a, b) => a.max(b),
  clamp: (x, low, high) => x.clamp(low, high),
  mix: (a, b, amount) => a.mix(b, amount),
  if: choose,
};
