// Reads formulas into trees, by recursive descent. `expression` and `code` each give the names their meaning.
import { own } from '../../../graph/node-spec.ts';
import { LEVELS, PREFIXES } from './formula-words.ts';

/** A stretch of the text, as offsets. */
export interface TextSpan {
  readonly from: number;
  readonly to: number;
}

/** A name, a number or a mark, in lower case. The one after the last is empty. */
export interface Token extends TextSpan {
  readonly text: string;
  readonly startsLine: boolean;
}

export type Term = { readonly token: Token } & (
  | { readonly kind: 'number' | 'name' }
  | { readonly kind: 'prefix'; readonly operand: Term }
  | { readonly kind: 'call'; readonly operands: readonly Term[] }
  | { readonly kind: 'entry'; readonly index: Term }
  /** Operators of one level, from left to right. As a list, a long sum is no deeper than a short one. */
  | { readonly kind: 'chain'; readonly first: Term; readonly rest: readonly [operator: Token, Term][] }
  | { readonly kind: 'choice'; readonly operands: readonly [condition: Term, yes: Term, no: Term] }
);

/** What is wrong with a text, and where. */
export class Mistake extends SyntaxError implements TextSpan {
  readonly from: number;
  readonly to: number;

  constructor({ from, to }: TextSpan, problem: string) {
    super(problem);
    this.from = from;
    this.to = to;
  }
}

/** Keeps the parser and the compiler well within the stack. */
export const MAX_DEPTH = 64;

const TOKEN =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[A-Z_]\w*|[<>=!+*/-]=|&&|\|\||\*\*|\S/giu;

export const isName = ({ text }: Token): boolean => /^[a-z_]\w*$/.test(text);
export const isNumber = ({ text }: Token): boolean => /^\.?\d/.test(text);

function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  for (const { 0: word, index: from } of text.matchAll(TOKEN)) {
    if (word.startsWith('/*') && !word.endsWith('*/', Math.max(4, word.length)))
      throw new Mistake({ from, to: from + 2 }, 'this comment has no "*/" to end it');
    if (/^\/[/*]/.test(word)) continue;
    const startsLine = text.slice(tokens.at(-1)?.to, from).includes('\n');
    tokens.push({ text: word.toLowerCase(), from, to: from + word.length, startsLine });
  }
  return tokens;
}

export class FormulaParser {
  /** What the whole text is called in messages. */
  protected readonly subject: string = 'formula';
  readonly #tokens: Token[];
  readonly #end: Token;
  #position = 0;
  #depth = 0;

  constructor(text: string) {
    this.#tokens = tokensOf(text);
    this.#end = { text: '', from: text.length, to: text.length, startsLine: true };
  }

  /** The next token, one further on, or with -1 the last that was taken. */
  peek(ahead = 0): Token {
    return this.#tokens[this.#position + ahead] ?? this.#end;
  }

  advance(): Token {
    this.#position++;
    return this.peek(-1);
  }

  take(text: string): boolean {
    const isNext = this.peek().text === text;
    if (isNext) this.#position++;
    return isNext;
  }

  need(text: string): void {
    if (!this.take(text)) this.expected(`"${text}"`);
  }

  expected(what: string): never {
    const { text } = this.peek();
    const instead = text ? `found "${text}"` : `the ${this.subject} ends`;
    throw new Mistake(this.peek(), `expected ${what}, but ${instead}`);
  }

  nested<Result>(parse: () => Result): Result {
    if (++this.#depth > MAX_DEPTH) throw new Mistake(this.peek(), `it is nested over ${MAX_DEPTH} deep`);
    const result = parse();
    this.#depth--;
    return result;
  }

  formula(): Term {
    return this.nested(() => {
      const condition = this.#chain(0);
      const token = this.peek();
      if (!this.take('?')) return condition;
      const yes = this.formula();
      this.need(':');
      return { kind: 'choice', token, operands: [condition, yes, this.formula()] };
    });
  }

  #chain(level: number): Term {
    const operators = LEVELS[level];
    if (!operators) return this.#signed();
    const first = this.#chain(level + 1);
    const rest: [Token, Term][] = [];
    while (own(operators, this.peek().text)) rest.push([this.advance(), this.#chain(level + 1)]);
    return rest.length > 0 ? { kind: 'chain', token: first.token, first, rest } : first;
  }

  /** As on paper, -a^2 is -(a^2), and a^b^c is a^(b^c). */
  #signed(): Term {
    const operand = (): Term => this.nested(() => this.#signed());
    if (own(PREFIXES, this.peek().text)) return { kind: 'prefix', token: this.advance(), operand: operand() };
    const first = this.atom();
    const operator = { ...this.peek(), text: '^' };
    if (!this.take('^') && !this.take('**')) return first;
    return { kind: 'chain', token: first.token, first, rest: [[operator, operand()]] };
  }

  protected atom(): Term {
    if (this.take('(')) {
      const inner = this.formula();
      this.need(')');
      return inner;
    }
    if (isNumber(this.peek())) return { kind: 'number', token: this.advance() };
    if (!isName(this.peek())) this.expected('a number, a name or "("');
    const token = this.advance();
    if (!this.take('(')) return { kind: 'name', token };
    const operands = this.peek().text === ')' ? [] : [this.formula()];
    while (this.take(',')) operands.push(this.formula());
    if (!this.take(')')) this.expected('"," or ")"');
    return { kind: 'call', token, operands };
  }
}

/** @throws {Mistake} unless a function was given as many values as it takes. */
export function checkCount(name: Token, takes: number, given: number): void {
  const count = ['no values', 'one value'][takes] ?? `${takes} values`;
  if (takes !== given) throw new Mistake(name, `${name.text} takes ${count}, not ${given}`);
}
