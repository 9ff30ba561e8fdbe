// Turns formulas into steps, working out at once what depends on numbers alone.
import { own } from '../../../../graph/node-spec.ts';
import { checkCount, Mistake, type Term, type Token } from '../formula-parser.ts';
import { type Apply, CONSTANTS, choose, FUNCTIONS, OPERATORS, PREFIXES } from '../formula-words.ts';
import type { FunctionStatement } from './parse.ts';
import type { Binding, Scope, Variable } from './scope.ts';
import { CodeSteps, type Quantity } from './steps.ts';
import { FOLDS, SOUND_FUNCTIONS, SURROUNDINGS, suggestion } from './words.ts';

/** Loops and calls that only work out numbers add no steps, so the reading itself has limits too. */
const MAX_WORK = 200_000;
const MAX_NESTING = 600;

export abstract class Evaluator {
  readonly steps = new CodeSteps();
  /** Whether the program takes both channels at once, and so does not run once for each. */
  isStereo = false;
  protected readonly functions = new Map<string, FunctionStatement>();
  #work = 0;
  #nesting = 0;

  protected abstract call(name: Token, called: FunctionStatement, operands: Quantity[]): Quantity;

  protected counted<Result>(at: Token, work: () => Result): Result {
    if (++this.#work > MAX_WORK)
      throw new Mistake(at, 'the program is too large: its loops and calls are too many');
    if (++this.#nesting > MAX_NESTING)
      throw new Mistake(at, 'the program is too deep: its calls are nested too far');
    const result = work();
    this.#nesting--;
    return result;
  }

  protected evaluate(term: Term, scope: Scope): Quantity {
    const { token } = term;
    const of = (inner: Term): Quantity => this.evaluate(inner, scope);
    return this.counted(token, () => {
      switch (term.kind) {
        case 'number':
          return Number(token.text);
        case 'name':
          return this.#name(token, scope);
        case 'entry':
          return this.#entry(token, term.index, scope);
        case 'prefix':
          return this.apply(PREFIXES, token, of(term.operand));
        case 'chain':
          return term.rest.reduce(
            (left, [operator, right]) => this.apply(OPERATORS, operator, left, of(right)),
            of(term.first),
          );
        case 'choice': {
          const [condition, yes, no] = [of(term.operands[0]), term.operands[1], term.operands[2]];
          if (typeof condition === 'number') return of(condition === 0 ? no : yes);
          return this.select(token, condition, of(yes), of(no));
        }
        default:
          return this.#call(token, term.operands, scope);
      }
    });
  }

  protected apply(table: Readonly<Record<string, Apply>>, token: Token, ...operands: Quantity[]): Quantity {
    const apply = table[token.text] as Apply;
    checkCount(token, apply.length, operands.length);
    const fold = own(FOLDS, token.text);
    if (fold && operands.every((operand) => typeof operand === 'number')) return Number(fold(...operands));
    return this.steps.add(token, operands, ({ value }) => apply(...operands.map(value)));
  }

  protected select(at: Token, condition: Quantity, yes: Quantity, no: Quantity): Quantity {
    if (typeof condition === 'number') return condition === 0 ? no : yes;
    return yes === no ? yes : this.apply({ '?': choose }, { ...at, text: '?' }, condition, yes, no);
  }

  /** A formula that has to be known before the sound starts. */
  protected constant(term: Term, scope: Scope, what: string): number {
    const value = this.evaluate(term, scope);
    if (typeof value === 'number' && Number.isFinite(value)) return value;
    throw new Mistake(term.token, `${what} must be a fixed number, and cannot follow a signal or a knob`);
  }

  protected stateAt(name: Token, variables: readonly Variable[], index: Term, scope: Scope): Variable {
    const at = this.constant(index, scope, 'the index of a state');
    const variable = variables[at];
    if (variable) return variable;
    throw new Mistake(
      index.token,
      `${name.text} has entries 0 to ${variables.length - 1}, and no entry ${at}`,
    );
  }

  protected binding(name: Token, scope: Scope): Binding {
    const binding = scope.find(name.text);
    if (binding) return binding;
    const known = [...scope.names, ...Object.keys({ ...CONSTANTS, ...SURROUNDINGS })];
    const hint = suggestion(name.text, known) || '; declare it or set it above this line';
    throw new Mistake(name, `"${name.text}" is not known${hint}`);
  }

  #name(name: Token, scope: Scope): Quantity {
    if (!scope.find(name.text)) {
      const [constant, surrounding] = [own(CONSTANTS, name.text), own(SURROUNDINGS, name.text)];
      if (constant !== undefined) return constant;
      if (surrounding) return this.steps.add(name, [], ({ dsp }) => surrounding(dsp));
    }
    const binding = this.binding(name, scope);
    if (binding.kind === 'fixed') return binding.value;
    if (binding.kind !== 'variable')
      throw new Mistake(name, `say which entry to read, as in ${name.text}[1]`);
    if (binding.variable.value !== undefined) return binding.variable.value;
    throw new Mistake(name, `"${name.text}" is set on only one side of an if; give it a value before that`);
  }

  #entry(name: Token, index: Term, scope: Scope): Quantity {
    const binding = this.binding(name, scope);
    if (binding.kind === 'states') return this.stateAt(name, binding.variables, index, scope).value ?? 0;
    if (binding.kind === 'variable' || binding.kind === 'fixed')
      throw new Mistake(name, `"${name.text}" is one value, and has no entries`);
    const at = this.evaluate(index, scope);
    return this.steps.add(name, [at], ({ of, value }) =>
      binding.kind === 'delay' ? of(binding.line).read(value(at)) : of(binding.store).at(value(at)),
    );
  }

  #call(name: Token, terms: readonly Term[], scope: Scope): Quantity {
    const declared = this.functions.get(name.text);
    if (!declared && (name.text === 'left' || name.text === 'right')) return this.#side(name, terms, scope);
    const operands = terms.map((term) => this.evaluate(term, scope));
    if (declared) return this.call(name, declared, operands);
    if (own(FUNCTIONS, name.text)) return this.apply(FUNCTIONS, name, ...operands);
    const sound = own(SOUND_FUNCTIONS, name.text);
    if (sound) {
      checkCount(name, sound.length - 1, operands.length);
      return this.steps.add(name, operands, ({ dsp, value }) => sound(dsp, ...operands.map(value)));
    }
    if (name.text === 'stereo')
      throw new Mistake(name, 'stereo(left, right) must be the whole value of an out');
    const known = [...this.functions.keys(), ...Object.keys({ ...FUNCTIONS, ...SOUND_FUNCTIONS })];
    throw new Mistake(name, `there is no function "${name.text}"${suggestion(name.text, known)}`);
  }

  #side(name: Token, terms: readonly Term[], scope: Scope): Quantity {
    const [term] = terms;
    const binding = term?.kind === 'name' && terms.length === 1 ? this.binding(term.token, scope) : undefined;
    const input = binding?.kind === 'fixed' ? binding.input : undefined;
    if (input === undefined) throw new Mistake(name, `${name.text} takes the name of an input`);
    this.isStereo = true;
    return this.steps.add(name, [], ({ dsp }) => dsp.stereo(input)[name.text === 'left' ? 0 : 1]);
  }
}
