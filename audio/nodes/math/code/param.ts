// `param cutoff = 1 kHz from 20 to 20000 log`: a knob's default, unit, range, taper and step.
import type { NumberParam, Unit } from '../../../../graph/node-spec.ts';
import { type FormulaParser, isNumber, Mistake, type Token } from '../formula-parser.ts';

export interface ParamDeclaration {
  readonly kind: 'param';
  readonly name: Token;
  readonly param: NumberParam;
}

type WordParser = FormulaParser & { takeWord(...words: string[]): Token | undefined };

/** Each spelling, with its unit and how many of that it stands for. */
export const UNIT_WORDS = new Map<string, readonly [Unit, number]>([
  ['hz', ['Hz', 1]],
  ['khz', ['Hz', 1000]],
  ['s', ['s', 1]],
  ['ms', ['s', 0.001]],
  ['db', ['dB', 1]],
  ['st', ['st', 1]],
  ['cents', ['cents', 1]],
  ['bpm', ['bpm', 1]],
]);

const USUAL_RANGES: Partial<Record<Unit, readonly [number, number]>> = {
  Hz: [20, 20_000],
  dB: [-60, 12],
  st: [-24, 24],
  cents: [-1200, 1200],
  bpm: [20, 300],
};

/** With no range given: the usual one of its unit, else from zero to the next power of ten. */
function rangeFor(value: number, unit: Unit | undefined): readonly [number, number] {
  const usual = unit && USUAL_RANGES[unit];
  if (usual && value >= usual[0] && value <= usual[1]) return usual;
  const reach = Math.abs(value) <= 1 ? 1 : 10 ** Math.floor(Math.log10(Math.abs(value)) + 1);
  return [value < 0 ? -reach : 0, reach];
}

/** Reads what follows a parameter's name. */
export function readParam(parser: WordParser, name: Token): ParamDeclaration {
  let unit: Unit | undefined;
  const quantity = (): number => {
    const sign = parser.take('-') ? -1 : 1;
    if (!isNumber(parser.peek())) parser.expected('a number');
    const digits = parser.advance();
    const word = parser.takeWord(...UNIT_WORDS.keys());
    const [named = unit, factor = 1] = UNIT_WORDS.get(word?.text ?? '') ?? [];
    if (word && unit && named !== unit) throw new Mistake(word, `this parameter is in ${unit}`);
    unit = named;
    const value = Number((sign * Number(digits.text) * factor).toPrecision(15));
    if (!Number.isFinite(Math.fround(value))) throw new Mistake(digits, 'this number is too large');
    return value;
  };

  const value = parser.take('=') ? quantity() : 0;
  let [min, max] = rangeFor(value, unit);
  if (parser.takeWord('from')) {
    min = quantity();
    parser.need('to');
    max = quantity();
  }
  const taperWord = parser.takeWord('linear', 'log', 'square');
  const step = parser.takeWord('step') && quantity();
  const named = (['linear', 'log', 'square'] as const).find((taper) => taper === taperWord?.text);
  const taper = named ?? (unit === 'Hz' && min > 0 ? 'log' : 'linear');

  const whole = { from: name.from, to: parser.peek(-1).to };
  if (!(max > min)) throw new Mistake(whole, 'a range goes from the lower number to the higher');
  if (value < min || value > max) throw new Mistake(whole, `${value} is not from ${min} to ${max}`);
  if (taper === 'log' && min <= 0) throw new Mistake(whole, 'a log knob needs a range above 0');
  if (step !== undefined && step <= 0) throw new Mistake(whole, 'a step must be above 0');
  return { kind: 'param', name, param: { default: value, min, max, unit, taper, step } };
}
