import {
  isChoiceParam,
  isNumberParam,
  isToggleParam,
  type NumberParam,
  own,
  type Param,
  type ParamValue,
  type Unit,
} from '../node-spec.ts';

/** A value, or a sentence that says why the text is not one. */
export type Parsed<T> = { readonly value: T; readonly problem?: never } | { readonly problem: string };

type Conversions = Readonly<Record<string, (value: number) => number>>;

const same = (value: number): number => value;
const kilo = (value: number): number => value * 1000;

const PLAIN: Conversions = { k: kilo, x: same, '%': (n) => n / 100, db: (n) => 10 ** (n / 20) };

const CONVERSIONS: Record<Unit, Conversions> = {
  Hz: { hz: same, k: kilo, khz: kilo, bpm: (n) => n / 60 },
  s: { s: same, sec: same, ms: (n) => n / 1000, us: (n) => n / 1e6, µs: (n) => n / 1e6, min: (n) => n * 60 },
  dB: { db: same },
  st: { st: same, semitones: same, oct: (n) => n * 12, ct: (n) => n / 100, cents: (n) => n / 100 },
  cents: { ct: same, cents: same, st: (n) => n * 100, semitones: (n) => n * 100, oct: (n) => n * 1200 },
  bpm: { bpm: same, hz: (n) => n * 60 },
  voices: { voices: same },
};

const SEMITONES_FROM_A = { c: -9, d: -7, e: -5, f: -4, g: -2, a: 0, b: 2 };
const ACCIDENTALS = { '#': 1, '♯': 1, b: -1, '♭': -1 };

/** `A4` is 0 and `C#5` is 4. */
export function parseNote(text: string): number | undefined {
  const [, letter = '', accidental = '', octave] = /^([a-g])([#♯b♭]?)(-?\d)$/.exec(text.toLowerCase()) ?? [];
  const semitones = own(SEMITONES_FROM_A, letter);
  if (semitones === undefined) return undefined;
  return semitones + (own(ACCIDENTALS, accidental) ?? 0) + 12 * (Number(octave) - 4);
}

const NUMBER = /^([-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?)\s*(\D*)$/;

// "1,000" is a thousand in London and one in Berlin.
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2},\d{3}$/;

/** Reads a number as people type it: `1.2k`, `440 Hz`, `A4`, `250ms`, `-6 dB`, `0,5`. */
export function parseNumber(text: string, unit?: Unit): Parsed<number> {
  const typed = text.trim().toLowerCase().replace('−', '-');
  const note = parseNote(typed);
  if (note !== undefined && unit === 'st') return { value: note };
  if (note !== undefined && unit === 'Hz') return { value: 440 * 2 ** (note / 12) };

  const [, digits, suffix = ''] = NUMBER.exec(typed) ?? [];
  if (digits === undefined) return { problem: `"${text}" is not a number` };
  if (AMBIGUOUS.test(digits)) {
    return {
      problem: `"${text}" is ambiguous: write ${digits.replace(',', '')} or ${digits.replace(',', '.')}`,
    };
  }
  const convert = suffix ? own(unit ? CONVERSIONS[unit] : PLAIN, suffix) : same;
  if (!convert) return { problem: `"${text}" is not a number${unit ? ` in ${unit}` : ''}` };
  const value = convert(Number(digits.replace(',', '.')));
  // Sound runs in single precision, where anything larger is infinite.
  return Number.isFinite(Math.fround(value)) ? { value } : { problem: `"${text}" is too large` };
}

function parseFixed(text: string, { min, max, step, unit }: NumberParam): Parsed<number> {
  const parsed = parseNumber(text, unit);
  if (parsed.problem !== undefined) return parsed;
  const suffix = unit ? ` ${unit}` : '';
  if (parsed.value > max) return { problem: `${text} is over the limit of ${max}${suffix}` };
  if (parsed.value < min) return { problem: `${text} is less than ${min}${suffix}` };
  if ((step === 1 || unit === 'voices') && !Number.isInteger(parsed.value)) {
    return { problem: `${text} is not a whole number` };
  }
  return parsed;
}

const TOGGLES = { true: true, on: true, yes: true, 1: true, false: false, off: false, no: false, 0: false };

export function parseToggle(text: string): Parsed<boolean> {
  const value = own(TOGGLES, text.trim().toLowerCase());
  return value === undefined ? { problem: `"${text}" is neither true nor false` } : { value };
}

const squeezed = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');

export function parseValue(text: string, param: Param): Parsed<ParamValue> {
  if (isNumberParam(param)) return param.fixed ? parseFixed(text, param) : parseNumber(text, param.unit);
  if (isToggleParam(param)) return parseToggle(text);
  if (isChoiceParam(param)) {
    const { options } = param;
    const value = options.includes(text)
      ? text
      : options.find((option) => squeezed(option) === squeezed(text));
    return value === undefined ? { problem: `"${text}" is not one of ${options.join(', ')}` } : { value };
  }
  const problem = param.check?.(text);
  return problem === undefined ? { value: text } : { problem };
}
