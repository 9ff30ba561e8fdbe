import type { PatchNode } from '../node.ts';
import { isPortParam, type NumberParam, own, type Unit } from '../node-spec.ts';

const PER_SEMITONE: Partial<Record<Unit, number>> = { cents: 100, st: 1 };
const PER_FULL_SIGNAL: Partial<Record<Unit, number>> = { cents: 50, st: 1, dB: 6 };

function depthFor({ min, max, unit, step }: NumberParam, value: number): number {
  // Modulating by three quarters of the frequency is a wide sweep that never reaches 0 Hz.
  if (unit === 'Hz') return Math.abs(value) * 0.75 || 100;
  if (unit === 's' || unit === 'bpm') return Math.abs(value) * 0.25 || max / 100;
  return (unit && PER_FULL_SIGNAL[unit]) ?? (step ? (max - min) / 2 : Math.min(1, (max - min) / 2));
}

/** Whether an output rises with each note and rests at zero: a gate, or the control signal that a gate shapes. */
export function isEnvelope({ spec }: PatchNode, output: string): boolean {
  const signal = own(spec.outputs, output);
  return signal === 'gate' || (signal === 'control' && own(spec.inputs, 'gate') === 'gate');
}

/** The amount for a new connector: exact where the units convert, else plainly audible. */
export function suitableAmount(source: PatchNode, output: string, target: PatchNode, input: string): number {
  const param = own(target.spec.params, input);
  if (!isPortParam(param) || target.spec.family === 'math') return 1;
  const value = Number(target.params[input]);
  // An envelope only rises, so it can open a filter by two octaves.
  if (param.unit === 'Hz' && value > 0 && isEnvelope(source, output))
    return Number((3 * value).toPrecision(2));
  const isPitch = own(source.spec.outputs, output) === 'pitch';
  const exact = isPitch && param.unit ? PER_SEMITONE[param.unit] : undefined;
  return exact ?? Number((depthFor(param, value) / (isPitch ? 12 : 1)).toPrecision(2));
}
