import * as ir from './ir.ts';
import * as math from './math.ts';

export type Operand = Value | number;

export function opOf(x: Operand): ir.Op {
  if (x instanceof Value) return x.op;
  if (typeof x !== 'number')
    throw new TypeError(`Expected a number or a value of the recipe, and got ${String(x)}.`);
  return ir.constant(x);
}

/**
 * A number that a modular node works out for each sample, voice and channel. Its methods describe the
 * work and return the result. Comparisons give 1 or 0, and all but 0 counts as true.
 */
export class Value {
  /** @internal */
  readonly op: ir.Op;

  /** @internal */
  constructor(op: ir.Op) {
    this.op = op;
  }

  /** JavaScript's own operators cannot work on a value, and would otherwise give NaN in silence. */
  valueOf(): never {
    throw new TypeError('A value has no number until it plays: use .add(), .mul(), .gt() and so on.');
  }

  add(other: Operand): Value {
    return new Value(ir.add(this.op, opOf(other)));
  }
  sub(other: Operand): Value {
    return new Value(ir.sub(this.op, opOf(other)));
  }
  mul(other: Operand): Value {
    return new Value(ir.mul(this.op, opOf(other)));
  }
  div(other: Operand): Value {
    return new Value(ir.div(this.op, opOf(other)));
  }
  /** Has the sign of the divisor, so that it wraps negative numbers too. */
  mod(divisor: Operand): Value {
    return this.sub(this.div(divisor).floor().mul(divisor));
  }
  neg(): Value {
    return new Value(ir.unary('neg', this.op));
  }
  oneMinus(): Value {
    return new Value(ir.sub(1, this.op));
  }
  abs(): Value {
    return new Value(ir.unary('abs', this.op));
  }
  sign(): Value {
    return this.gt(0).sub(this.lt(0));
  }
  min(other: Operand): Value {
    return new Value(ir.min(this.op, opOf(other)));
  }
  max(other: Operand): Value {
    return new Value(ir.max(this.op, opOf(other)));
  }
  clamp(low: Operand, high: Operand): Value {
    return this.max(low).min(high);
  }
  /** This value at an amount of 0, and `other` at 1. */
  mix(other: Operand, amount: Operand): Value {
    return this.add(new Value(ir.sub(opOf(other), this.op)).mul(amount));
  }

  floor(): Value {
    return new Value(ir.unary('floor', this.op));
  }
  ceil(): Value {
    return this.neg().floor().neg();
  }
  /** Halves go up. */
  round(): Value {
    return this.add(0.5).floor();
  }
  fract(): Value {
    return this.sub(this.floor());
  }

  sqrt(): Value {
    return new Value(ir.unary('sqrt', this.op));
  }
  exp2(): Value {
    return new Value(math.exp2(this.op));
  }
  exp(): Value {
    return this.mul(Math.LOG2E).exp2();
  }
  log2(): Value {
    return new Value(math.log2(this.op));
  }
  log(): Value {
    return this.log2().mul(Math.LN2);
  }
  pow(exponent: Operand): Value {
    return new Value(math.pow(this.op, opOf(exponent)));
  }
  /** The sine of a phase in cycles, which is cheaper and more exact than `sin` of radians. */
  sinCycles(): Value {
    return new Value(math.sinCycles(this.op));
  }
  sin(): Value {
    return this.mul(0.5 / Math.PI).sinCycles();
  }
  cos(): Value {
    return new Value(math.sinCycles(ir.add(ir.mul(this.op, 0.5 / Math.PI), 0.25)));
  }
  tan(): Value {
    return this.sin().div(this.cos());
  }
  atan(): Value {
    return new Value(math.atan(this.op));
  }
  tanh(): Value {
    return new Value(math.tanh(this.op));
  }

  lt(other: Operand): Value {
    return new Value(ir.compare('lt', this.op, opOf(other)));
  }
  le(other: Operand): Value {
    return new Value(ir.compare('le', this.op, opOf(other)));
  }
  gt(other: Operand): Value {
    return new Value(ir.compare('lt', opOf(other), this.op));
  }
  ge(other: Operand): Value {
    return new Value(ir.compare('le', opOf(other), this.op));
  }
  eq(other: Operand): Value {
    return new Value(ir.compare('eq', this.op, opOf(other)));
  }
  ne(other: Operand): Value {
    return new Value(ir.compare('ne', this.op, opOf(other)));
  }
  /** Whether a gate is open: at a half or more. */
  isHigh(): Value {
    return this.ge(0.5);
  }
  not(): Value {
    return this.eq(0);
  }
  and(other: Operand): Value {
    return this.select(new Value(opOf(other)).select(1, 0), 0);
  }
  or(other: Operand): Value {
    return this.select(1, new Value(opOf(other)).select(1, 0));
  }
  /** `yes` where this is true, else `no`. Both are worked out. */
  select(yes: Operand, no: Operand): Value {
    return new Value(ir.select(this.op, opOf(yes), opOf(no)));
  }

  /** In double precision, as is all arithmetic that follows from it. */
  precise(): Value {
    return new Value(ir.convert(this.op, true));
  }
  /** Back in single precision, which is twice as fast. */
  single(): Value {
    return new Value(ir.narrow(this.op));
  }
}
