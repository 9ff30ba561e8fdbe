// The statements of the language. Its formulas are those of `expression`, with `name[index]` added.
import { SIGNALS, type Signal } from '../../../../graph/node-spec.ts';
import { FormulaParser, isName, isNumber, Mistake, type Term, type Token } from '../formula-parser.ts';
import { type ParamDeclaration, readParam } from './param.ts';

export interface FunctionStatement {
  readonly kind: 'function';
  readonly name: Token;
  readonly takes: readonly Token[];
  readonly body: readonly CodeStatement[];
  readonly result: Term;
}

/** `name` is what the statement declares or sets. For an `if` it is the keyword. */
export type CodeStatement =
  | FunctionStatement
  | ParamDeclaration
  | ({ readonly name: Token } & (
      | { readonly kind: 'in'; readonly signal: Signal }
      | { readonly kind: 'out'; readonly signal: Signal; readonly value: Term }
      | { readonly kind: 'state'; readonly count?: Term; readonly initial?: Term }
      | { readonly kind: 'delay' | 'buffer'; readonly length: Term; readonly secondsEach?: number }
      | { readonly kind: 'set'; readonly index?: Term; readonly value: Term }
      | {
          readonly kind: 'if';
          readonly condition: Term;
          readonly yes: CodeStatement[];
          readonly no: CodeStatement[];
        }
      | { readonly kind: 'for'; readonly first: Term; readonly last: Term; readonly body: CodeStatement[] }
    ));

/** They are keywords only where a name follows, so `in in` and `param delay` mean what they seem to. */
export const DECLARERS = ['in', 'out', 'param', 'state', 'delay', 'buffer', 'function', 'for'];

const SETTERS = ['=', '+=', '-=', '*=', '/='];
const SECONDS = new Map([
  ['s', 1],
  ['ms', 0.001],
]);

export const MAX_LENGTH = 100_000;

/** @throws {Mistake} */
export function parseProgram(text: string): CodeStatement[] {
  if (text.length > MAX_LENGTH)
    throw new Mistake({ from: MAX_LENGTH, to: text.length }, 'a program has 100,000 characters at most');
  const parser = new ProgramParser(text);
  const statements = parser.statements();
  if (parser.peek().text) parser.expected('a statement');
  return statements;
}

/**
 * No statement starts with an operator, so the parser finds where one ends with no help from line breaks.
 * That lets a program survive XML readers and optimisers, which turn those in an attribute into spaces.
 */
export class ProgramParser extends FormulaParser {
  protected override readonly subject = 'program';

  statements(): CodeStatement[] {
    const statements: CodeStatement[] = [];
    for (;;) {
      while (this.take(';'));
      if (['', '}'].includes(this.peek().text) || this.#atReturn()) return statements;
      statements.push(this.#statement());
      const { text, startsLine } = this.peek();
      const hasEnded =
        startsLine || [';', '}', 'if'].includes(text) || this.#atReturn() || this.atStatement();
      if (!hasEnded) this.expected('an operator or the end of the line');
    }
  }

  /** Whether a declaration or an assignment starts here. */
  atStatement(): boolean {
    const [next, after] = [this.peek(), this.peek(1)];
    const declares = DECLARERS.includes(next.text) && isName(after) && !after.startsLine;
    return declares || (isName(next) && [...SETTERS, '['].includes(after.text));
  }

  /** Takes a word that belongs to the statement in hand, unless it starts the next, as in `step = 1`. */
  takeWord(...words: string[]): Token | undefined {
    return words.includes(this.peek().text) && !this.atStatement() ? this.advance() : undefined;
  }

  /** An unfinished line is marked at its own end, and not on the next. */
  override expected(what: string): never {
    const last = this.peek(-1);
    const isUnfinished = this.peek().startsLine && last.text && what !== 'a statement';
    if (isUnfinished) throw new Mistake(last, `expected ${what} after "${last.text}"`);
    return super.expected(what);
  }

  protected override atom(): Term {
    if (this.peek().startsLine && this.atStatement() && this.peek(1).text !== '[') this.expected('a value');
    const term = super.atom();
    const index = term.kind === 'name' ? this.#index() : undefined;
    return index ? { kind: 'entry', token: term.token, index } : term;
  }

  #atReturn(): boolean {
    return this.peek().text === 'return' && !this.atStatement();
  }

  #index(): Term | undefined {
    if (!this.take('[')) return undefined;
    const index = this.formula();
    this.need(']');
    return index;
  }

  #name(): Token {
    return isName(this.peek()) ? this.advance() : this.expected('a name');
  }

  #value(): Term {
    this.need('=');
    return this.formula();
  }

  #statement(): CodeStatement {
    const { text: kind } = this.peek();
    if (kind === 'if') return this.#condition();
    if (!isName(this.peek())) this.expected('a statement');
    if (!DECLARERS.includes(kind) || [...SETTERS, '['].includes(this.peek(1).text)) return this.#assignment();
    this.advance();
    if (this.peek().startsLine) this.expected('a name');
    const name = this.#name();
    switch (kind) {
      case 'in':
        return { kind, name, signal: this.#signal(name) };
      case 'out':
        return { kind, name, signal: this.#signal(name), value: this.#value() };
      case 'param':
        return readParam(this, name);
      case 'state':
        return { kind, name, count: this.#index(), initial: this.take('=') ? this.formula() : undefined };
      case 'delay':
      case 'buffer': {
        const length = this.#value();
        const unit = isNumber(this.peek(-1)) ? this.takeWord(...SECONDS.keys()) : undefined;
        return { kind, name, length, secondsEach: unit && SECONDS.get(unit.text) };
      }
      case 'function':
        return this.#function(name);
      default: {
        this.need('from');
        const first = this.formula();
        this.need('to');
        return { kind: 'for', name, first, last: this.formula(), body: this.#block() };
      }
    }
  }

  /** A port that is named after a kind of signal carries that kind. */
  #signal(name: Token): Signal {
    if (!this.take(':')) return SIGNALS.find((signal) => signal === name.text) ?? 'audio';
    return SIGNALS.find((signal) => this.take(signal)) ?? this.expected(`one of ${SIGNALS.join(', ')}`);
  }

  #assignment(): CodeStatement {
    const name = this.advance();
    const index = this.#index();
    if (!SETTERS.includes(this.peek().text)) {
      const declarers = DECLARERS.join(', ');
      throw new Mistake(
        name,
        `expected "=" after "${name.text}"; other statements start with ${declarers} or if`,
      );
    }
    const setter = this.advance();
    const value = this.formula();
    if (setter.text === '=') return { kind: 'set', name, index, value };
    const first: Term = index ? { kind: 'entry', token: name, index } : { kind: 'name', token: name };
    const operator = { ...setter, text: setter.text.charAt(0) };
    return {
      kind: 'set',
      name,
      index,
      value: { kind: 'chain', token: name, first, rest: [[operator, value]] },
    };
  }

  #block(): CodeStatement[] {
    return this.nested(() => {
      this.need('{');
      const body = this.statements();
      if (this.#atReturn())
        throw new Mistake(this.peek(), '"return" must be the last statement of a function');
      this.need('}');
      return body;
    });
  }

  #condition(): CodeStatement {
    const name = this.advance();
    const [condition, yes] = [this.formula(), this.#block()];
    const otherwise = (): CodeStatement[] =>
      this.peek().text === 'if' ? this.nested(() => [this.#condition()]) : this.#block();
    return { kind: 'if', name, condition, yes, no: this.take('else') ? otherwise() : [] };
  }

  #function(name: Token): CodeStatement {
    this.need('(');
    const takes = this.peek().text === ')' ? [] : [this.#name()];
    while (this.take(',')) takes.push(this.#name());
    this.need(')');
    if (this.take('=')) return { kind: 'function', name, takes, body: [], result: this.formula() };
    if (!this.take('{')) this.expected('"=" or "{"');
    const body = this.nested(() => this.statements());
    this.need('return');
    const result = this.formula();
    while (this.take(';'));
    this.need('}');
    return { kind: 'function', name, takes, body, result };
  }
}
