import { own } from '../../../graph/node-spec.ts';
import type { Value } from '../../dsp/value.ts';
import { type Apply, choose, FUNCTIONS, LEVELS, PREFIXES, power } from './formula-words.ts';

const VARIABLES = ['a', 'b', 'c', 'd', 't', 'rate'] as const;
const CONSTANTS: Readonly<Record<string, number>> = { pi: Math.PI, tau: 2 * Math.PI, e: Math.E };

export interface Scope extends Readonly<Record<(typeof VARIABLES)[number], Value>> {
  number(value: number): Value;
}

export type Formula = (scope: Scope) => Value;

// These keep the parser and the compiler well within the stack.
const MAX_LENGTH = 2000;
const MAX_DEPTH = 64;

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z_]\w*|[<>=!]=|&&|\|\||\*\*|\S/giu;

interface Token {
  readonly text: string;
  readonly column: number;
}

const applied =
  (apply: Apply, ...operands: Formula[]): Formula =>
  (scope) =>
    apply(...operands.map((operand) => operand(scope)));

/** @throws {SyntaxError} that names the column. */
export function parseFormula(text: string): Formula {
  if (text.length > MAX_LENGTH)
    throw new SyntaxError(`column ${MAX_LENGTH + 1}: a formula has 2,000 characters at most`);
  return new Parser(text).whole();
}

class Parser {
  readonly #tokens: Token[];
  readonly #end: Token;
  #position = 0;
  #depth = 0;

  constructor(text: string) {
    this.#tokens = [...text.matchAll(TOKEN)].map(({ 0: word, index }) => ({
      text: word.toLowerCase(),
      column: index + 1,
    }));
    this.#end = { text: '', column: text.length + 1 };
  }

  whole(): Formula {
    const formula = this.#choice();
    if (this.#next !== this.#end) this.#expected('an operator');
    return formula;
  }

  get #next(): Token {
    return this.#tokens[this.#position] ?? this.#end;
  }

  #take(text: string): boolean {
    const isNext = this.#next.text === text;
    if (isNext) this.#position++;
    return isNext;
  }

  /** Takes the next token if it is one of these operators. */
  #takeOneOf(operators: Readonly<Record<string, Apply>>): Apply | undefined {
    const apply = own(operators, this.#next.text);
    if (apply) this.#position++;
    return apply;
  }

  #fail({ column }: Token, problem: string): never {
    throw new SyntaxError(`column ${column}: ${problem}`);
  }

  #expected(what: string): never {
    const { text } = this.#next;
    this.#fail(this.#next, `expected ${what}, but ${text ? `found "${text}"` : 'the formula ends'}`);
  }

  #nested(parse: () => Formula): Formula {
    if (++this.#depth > MAX_DEPTH) this.#fail(this.#next, `it is nested over ${MAX_DEPTH} deep`);
    const formula = parse();
    this.#depth--;
    return formula;
  }

  #choice(): Formula {
    return this.#nested(() => {
      const condition = this.#binary(0);
      if (!this.#take('?')) return condition;
      const yes = this.#choice();
      if (!this.#take(':')) this.#expected('":"');
      return applied(choose, condition, yes, this.#choice());
    });
  }

  #binary(level: number): Formula {
    const operators = LEVELS[level];
    if (!operators) return this.#signed();
    let formula = this.#binary(level + 1);
    for (let apply = this.#takeOneOf(operators); apply; apply = this.#takeOneOf(operators)) {
      formula = applied(apply, formula, this.#binary(level + 1));
    }
    return formula;
  }

  /** As on paper, -a^2 is -(a^2), and a^b^c is a^(b^c). */
  #signed(): Formula {
    const operand = (): Formula => this.#nested(() => this.#signed());
    const prefix = this.#takeOneOf(PREFIXES);
    if (prefix) return applied(prefix, operand());
    const base = this.#atom();
    return this.#take('^') || this.#take('**') ? applied(power, base, operand()) : base;
  }

  #atom(): Formula {
    if (this.#take('(')) {
      const inner = this.#choice();
      return this.#take(')') ? inner : this.#expected('")"');
    }
    const token = this.#next;
    const { text } = token;
    if (!/^\.?\d|^[a-z_]/.test(text)) this.#expected('a number, a name or "("');
    this.#position++;

    const number = own(CONSTANTS, text) ?? (/^[a-z_]/.test(text) ? undefined : Number(text));
    if (number !== undefined) return (scope) => scope.number(number);
    const variable = VARIABLES.find((name) => name === text);
    if (variable) return (scope) => scope[variable];
    const apply = own(FUNCTIONS, text);
    if (apply) return this.#call(token, apply);
    if (this.#next.text === '(') this.#fail(token, `there is no function "${text}"`);
    this.#fail(token, `"${text}" is not one of ${[...VARIABLES, ...Object.keys(CONSTANTS)].join(', ')}`);
  }

  #call(name: Token, apply: Apply): Formula {
    if (!this.#take('(')) this.#expected('"("');
    const operands = [this.#choice()];
    while (this.#take(',')) operands.push(this.#choice());
    if (!this.#take(')')) this.#expected('"," or ")"');
    if (operands.length === apply.length) return applied(apply, ...operands);
    this.#fail(
      name,
      `${name.text} takes ${apply.length === 1 ? 'one value' : `${apply.length} values`}, not ${operands.length}`,
    );
  }
}
