import type { NumberParam } from '../node-spec.ts';

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);

/** How far a knob is turned, from 0 to 1. */
export function travelOf({ min, max, taper }: NumberParam, value: number): number {
  const within = clamp(value, min, max);
  if (taper === 'log') return Math.log(within / min) / Math.log(max / min);
  const linear = (within - min) / (max - min);
  return taper === 'square' ? Math.sqrt(linear) : linear;
}

/** The value at a knob's position, to no more digits than a hand can set. */
export function valueAt({ min, max, taper, step }: NumberParam, travel: number): number {
  const turned = clamp(travel, 0, 1);
  const exact =
    taper === 'log'
      ? min * (max / min) ** turned
      : min + (max - min) * (taper === 'square' ? turned ** 2 : turned);
  if (step) return clamp(Number((min + Math.round((exact - min) / step) * step).toPrecision(12)), min, max);
  if (taper === 'log' || taper === 'square') return clamp(Number(exact.toPrecision(4)), min, max);
  const decimals = clamp(Math.ceil(3 - Math.log10(max - min)), 0, 20);
  return clamp(Number(exact.toFixed(decimals)), min, max) + 0;
}

/**
 * The parameter with its range widened to take in `value`, so that a knob whose typed value is out of range
 * does not jump when it is turned.
 */
export function reaching(param: NumberParam, value: number): NumberParam {
  const beyond = Math.abs(value) || 1;
  if (value > param.max) return { ...param, max: value + beyond };
  if (value >= param.min) return param;
  return param.taper === 'log' && value > 0
    ? { ...param, min: value / 2 }
    : { ...param, min: value - beyond, taper: undefined };
}

/** One press of an arrow key: a step if it has steps, else `share` of its travel. */
export function nudged(knob: NumberParam, value: number, share: number): number {
  const param = reaching(knob, value);
  const { min, max, step } = param;
  if (!step) return valueAt(param, travelOf(param, value) + share);
  const distance = Math.max(step, Math.abs(share) < 0.05 ? 0 : Math.abs(share) * (max - min));
  return valueAt(param, travelOf(param, value + Math.sign(share) * distance));
}
