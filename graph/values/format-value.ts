import { isNumberParam, type Param, type ParamValue, type Unit } from '../node-spec.ts';

const NOTE_NAMES = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B'];

/** The nearest note to a pitch in semitones from A4. */
export function noteName(pitch: number): string {
  const fromC0 = Math.round(pitch) + 57;
  const octave = Math.floor(fromC0 / 12);
  return `${NOTE_NAMES[fromC0 - octave * 12]}${octave}`;
}

function short(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e6 || (size > 0 && size < 1e-4)) return value.toExponential(1);
  return String(Number(size >= 1000 ? value.toFixed(0) : value.toPrecision(3)));
}

/** About three digits and a unit, to fit on a face. `parseNumber` reads it back. */
export function formatNumber(value: number, unit?: Unit): string {
  const size = Math.abs(value);
  if (unit === 'Hz' && size >= 999.5) return `${short(value / 1000)} kHz`;
  if (unit === 's' && size > 0 && size < 0.9995) return `${short(value * 1000)} ms`;
  if (unit === 'cents') return `${short(value)} ct`;
  return unit && unit !== 'voices' ? `${short(value)} ${unit}` : short(value);
}

export function formatValue(value: ParamValue, param: Param): string {
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  if (value === '' && 'device' in param) return 'any';
  return typeof value === 'number' && isNumberParam(param) ? formatNumber(value, param.unit) : String(value);
}
