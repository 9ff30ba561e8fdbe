import type { Operand, Value } from '../value.ts';

/** Keeps the direction of silence from being 0 / 0. */
const TINY = 1e-30;

/** A complex number in a recipe: the strength and the phase of one frequency. */
export class ComplexValue {
  readonly real: Value;
  readonly imaginary: Value;

  constructor(real: Value, imaginary: Value) {
    this.real = real;
    this.imaginary = imaginary;
  }

  /** The point of the unit circle at a phase in cycles. */
  static turn(cycles: Value): ComplexValue {
    return new ComplexValue(cycles.add(0.25).sinCycles(), cycles.sinCycles());
  }

  add({ real, imaginary }: ComplexValue): ComplexValue {
    return new ComplexValue(this.real.add(real), this.imaginary.add(imaginary));
  }
  sub({ real, imaginary }: ComplexValue): ComplexValue {
    return new ComplexValue(this.real.sub(real), this.imaginary.sub(imaginary));
  }
  /** Multiplies the strengths, and adds the phases. */
  mul({ real, imaginary }: ComplexValue): ComplexValue {
    return new ComplexValue(
      this.real.mul(real).sub(this.imaginary.mul(imaginary)),
      this.real.mul(imaginary).add(this.imaginary.mul(real)),
    );
  }
  scale(gain: Operand): ComplexValue {
    return new ComplexValue(this.real.mul(gain), this.imaginary.mul(gain));
  }
  /** With the opposite phase. */
  conjugate(): ComplexValue {
    return new ComplexValue(this.real, this.imaginary.neg());
  }
  /** The square of its strength. */
  power(): Value {
    return this.real.mul(this.real).add(this.imaginary.mul(this.imaginary));
  }
  /** Its phase alone, at a strength of 1. Silence stays 0. */
  unit(): ComplexValue {
    return this.scale(this.power().add(TINY).sqrt().pow(-1));
  }
  /** `other` where `condition` holds, else this. */
  unless(condition: Value, other: ComplexValue): ComplexValue {
    return new ComplexValue(
      condition.select(other.real, this.real),
      condition.select(other.imaginary, this.imaginary),
    );
  }
}
