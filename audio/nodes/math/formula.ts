import { own } from '../../../graph/node-spec.ts';
import type { Value } from '../../dsp/value.ts';
import { checkCount, FormulaParser, Mistake, type Term, type Token } from './formula-parser.ts';
import { type Apply, CONSTANTS, choose, FUNCTIONS, OPERATORS, PREFIXES } from './formula-words.ts';

const VARIABLES = ['a', 'b', 'c', 'd', 't', 'rate'] as const;

export interface FormulaInputs extends Readonly<Record<(typeof VARIABLES)[number], Value>> {
  number(value: number): Value;
}

export type Formula = (scope: FormulaInputs) => Value;

const MAX_LENGTH = 2000;

/** @throws {SyntaxError} that names the column. */
export function parseFormula(text: string): Formula {
  if (text.length > MAX_LENGTH)
    throw new SyntaxError(`column ${MAX_LENGTH + 1}: a formula has 2,000 characters at most`);
  try {
    const parser = new FormulaParser(text);
    const term = parser.formula();
    if (parser.peek().text) parser.expected('an operator');
    return formulaOf(term);
  } catch (error) {
    throw error instanceof Mistake ? new SyntaxError(`column ${error.from + 1}: ${error.message}`) : error;
  }
}

function applied(table: Readonly<Record<string, Apply>>, token: Token, ...operands: Formula[]): Formula {
  const apply = own(table, token.text);
  if (!apply) throw new Mistake(token, `there is no function "${token.text}"`);
  checkCount(token, apply.length, operands.length);
  return (scope) => apply(...operands.map((operand) => operand(scope)));
}

function formulaOf(term: Term): Formula {
  const { token } = term;
  if (term.kind === 'prefix') return applied(PREFIXES, token, formulaOf(term.operand));
  if (term.kind === 'call') return applied(FUNCTIONS, token, ...term.operands.map(formulaOf));
  if (term.kind === 'choice') return applied({ '?': choose }, token, ...term.operands.map(formulaOf));
  if (term.kind === 'chain') {
    return term.rest.reduce(
      (left, [operator, right]) => applied(OPERATORS, operator, left, formulaOf(right)),
      formulaOf(term.first),
    );
  }
  const number = term.kind === 'number' ? Number(token.text) : own(CONSTANTS, token.text);
  if (number !== undefined) return (scope) => scope.number(number);
  const variable = VARIABLES.find((name) => name === token.text);
  if (variable) return (scope) => scope[variable];
  if (own(FUNCTIONS, token.text)) throw new Mistake(token, `expected "(" after ${token.text}`);
  const names = [...VARIABLES, ...Object.keys(CONSTANTS)];
  throw new Mistake(token, `"${token.text}" is not one of ${names.join(', ')}`);
}
